package dev.grapevine.cli.graph;

import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A seeded random network with power-law degrees and planted groups: a degree-corrected block
 * model, drawn one node at a time, so that it takes 13 bytes a node and nothing for each arc.
 *
 * <p>Group g has a size in proportion to 1 / (g + 1). Inside a group, a node's weight falls as a
 * power of its rank. Each node gets a number of edges by its weight, and draws their distinct other
 * ends by weight too: from any group with the mixing probability, else from its own. So the number
 * of edges is exact. Ids are shuffled, and tell nothing of group or degree.
 */
final class PlantedNetwork {
  /** After this many misses in a row the likely ends are all taken, and any end will do. */
  private static final int MOST_MISSES = 32;

  /** Takes the edges of a network. */
  interface EdgeSink {
    /** Takes those that one node lists, from the start of an array. */
    void accept(int tail, int[] heads, int count) throws IOException;
  }

  /** What to draw. The exponent, of the degree distribution, is above 2. */
  record Shape(
      int nodes, long edges, boolean directed, int groups, double exponent, double mixing) {}

  private final Shape shape;
  private final long seed;
  private final Block[] blocks;
  private final int[] starts;
  private final int[] idOfPlace;
  private final int[] placeOfId;

  PlantedNetwork(Shape shape, long seed) {
    this.shape = shape;
    SplittableRandom random = new SplittableRandom(seed);
    this.seed = random.nextLong();
    this.starts = groupStarts(shape.nodes(), shape.groups());
    this.blocks = new Block[shape.groups()];
    Arrays.setAll(blocks, g -> new Block(starts[g], starts[g + 1] - starts[g], shape.exponent()));
    this.idOfPlace = new int[shape.nodes()];
    this.placeOfId = new int[shape.nodes()];
    for (int place = 0; place < shape.nodes(); place++) {
      int other = random.nextInt(place + 1);
      idOfPlace[place] = idOfPlace[other];
      idOfPlace[other] = place;
    }
    for (int place = 0; place < shape.nodes(); place++) {
      placeOfId[idOfPlace[place]] = place;
    }
  }

  /** The most edges that one node can list. An undirected edge is listed by one of its ends. */
  static int mostPerNode(int nodes, boolean directed) {
    return directed ? nodes - 1 : (nodes - 1) / 2;
  }

  int groupOf(int id) {
    return groupAt(placeOfId[id]);
  }

  /** Draws the edges, in the order of their tails. */
  void drawEdges(EdgeSink sink) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    int[] degrees = degrees();
    int[] places = new int[Arrays.stream(degrees).max().orElseThrow()];
    long[] taken = new long[(shape.nodes() >>> 6) + 1];
    for (int tail = 0; tail < shape.nodes(); tail++) {
      int from = placeOfId[tail];
      int degree = degrees[from];
      drawEnds(from, degree, places, taken, random);
      for (int i = 0; i < degree; i++) {
        taken[places[i] >>> 6] = 0;
        places[i] = idOfPlace[places[i]];
      }
      sink.accept(tail, places, degree);
    }
  }

  /**
   * Draws as many as are sure to be needed before it looks at any, so that cache misses overlap.
   */
  private void drawEnds(int from, int degree, int[] places, long[] taken, SplittableRandom random) {
    Block own = blocks[groupAt(from)];
    int misses = 0;
    for (int found = 0; found < degree; ) {
      int end = found + Math.max(1, Math.min(degree - found, MOST_MISSES - misses));
      for (int i = found; i < end; i++) {
        places[i] = misses < MOST_MISSES ? drawPlace(own, random) : random.nextInt(shape.nodes());
      }
      for (int i = found; i < end; i++) {
        int to = places[i];
        if (to == from
            || (taken[to >>> 6] & 1L << to) != 0
            || !(shape.directed() || lists(from, to))) {
          misses++;
        } else {
          taken[to >>> 6] |= 1L << to;
          places[found++] = to;
          misses = 0;
        }
      }
    }
  }

  /** Gives each pair to one of its ends, about half to each, so that no edge is drawn twice. */
  private static boolean lists(int from, int to) {
    return (from < to) == (((from ^ to) & 1) == 1);
  }

  private int drawPlace(Block own, SplittableRandom random) {
    Block block =
        random.nextDouble() < shape.mixing() ? blocks[groupAt(random.nextInt(shape.nodes()))] : own;
    return block.draw(random.nextDouble());
  }

  /** One edge each, so that every node appears, and the rest by weight, as far as there is room. */
  private int[] degrees() {
    int[] degrees = new int[shape.nodes()];
    Arrays.fill(degrees, 1);
    long left = shape.edges() - shape.nodes();
    long toShare = left;
    int most = mostPerNode(shape.nodes(), shape.directed());
    for (Block block : blocks) {
      for (int rank = 0; rank < block.size; rank++) {
        int place = block.start + rank;
        double weightSoFar = (block.start + block.size * block.below(rank + 1)) / shape.nodes();
        long due = Math.round(toShare * weightSoFar) - (toShare - left);
        long given = Math.max(0, Math.min(due, most - degrees[place]));
        degrees[place] += (int) given;
        left -= given;
      }
    }
    // What the last nodes had no room for goes to the first that have.
    for (int place = 0; place < degrees.length && left > 0; place++) {
      long given = Math.min(left, most - degrees[place]);
      degrees[place] += (int) given;
      left -= given;
    }
    return degrees;
  }

  private int groupAt(int place) {
    int found = Arrays.binarySearch(starts, place);
    return found >= 0 ? found : -found - 2;
  }

  private static int[] groupStarts(int nodes, int groups) {
    double total = IntStream.rangeClosed(1, groups).mapToDouble(g -> 1.0 / g).sum();
    int[] starts = new int[groups + 1];
    double sum = 0;
    for (int g = 1; g <= groups; g++) {
      sum += 1.0 / g;
      starts[g] = g + (int) Math.round((nodes - groups) * sum / total);
    }
    return starts;
  }

  /** The places of one group, where the weight of rank r is near (r + offset)^(power - 1). */
  private static final class Block {
    /** Far more than a cube and a power of under a billion can differ by. */
    private static final double ROUNDING = 1e-3;

    final int start;
    final int size;
    private final double power;
    private final boolean cubic;
    private final double offset;
    private final double least;
    private final double span;

    Block(int start, int size, double exponent) {
      this.start = start;
      this.size = size;
      this.power = 1 - 1 / (exponent - 1);
      this.cubic = exponent == 2.5;
      // The offset keeps the hubs of a large group near the size that real ones have.
      this.offset = 1 + size / 20_000.0;
      this.least = Math.pow(offset, power);
      this.span = Math.pow(offset + size, power) - least;
    }

    /** The part of the group's weight that lies before a rank. */
    double below(int rank) {
      return (Math.pow(offset + rank, power) - least) / span;
    }

    int draw(double uniform) {
      return start + Math.min(rank(least + uniform * span), size - 1);
    }

    /**
     * The default exponent asks for a cube, which is far cheaper than a power, and rounds alike.
     */
    private int rank(double root) {
      double cube = root * root * root - offset;
      return cubic && Math.abs(cube - Math.rint(cube)) > ROUNDING
          ? (int) cube
          : (int) (Math.pow(root, 1 / power) - offset);
    }
  }
}
