package dev.grapevine.rcm.boost;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.select.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Bounds the most stored graphs that any k boosts win, by Lagrangian duality over their {@link
 * Cuts}.
 *
 * <p>Each graph spreads multipliers that sum to at most 1 over its cuts, and a node's price is the
 * sum over the cuts that hold it. A set that wins a graph hits all of its cuts, so no set wins more
 * than the multipliers left unspent plus the k largest prices. Projected subgradient steps of
 * Polyak's size lower that bound. Every step's bound is valid, and all sums are exact integers.
 */
final class CutDual {
  private static final int ONE = 1 << 12;
  private static final int MOST_STEPS = 40;

  /** Stop this many standard deviations from greedy's count: the sampling margin is about five. */
  private static final double CLOSE_ENOUGH = 0.5;

  private final Run run;
  private final List<Part> parts = new ArrayList<>();
  private final List<Run.Reservation> memory = Collections.synchronizedList(new ArrayList<>());

  /** 1 for the nodes of the priciest set, and at first for greedy's. */
  private final byte[] top;

  private CutDual(Run run, int nodeCount) {
    this.run = run;
    top = new byte[nodeCount];
  }

  /** The bound, given a set of at most k nodes that wins {@code won} of the graphs. */
  static long bound(
      Run run, List<SampleBlock> blocks, int nodeCount, int k, NodeSet greedy, long won) {
    CutDual dual = new CutDual(run, nodeCount);
    dual.start(blocks, greedy);
    long stored = blocks.stream().mapToLong(SampleBlock::size).sum();
    long bound = dual.descend(k, won, stored);
    dual.memory.forEach(Run.Reservation::close);
    return bound;
  }

  private void start(List<SampleBlock> blocks, NodeSet greedy) {
    for (int node : greedy.toArray()) {
      top[node] = 1;
    }
    run.parallel(
        blocks.size(),
        () -> {
          Part part = new Part();
          synchronized (parts) {
            parts.add(part);
          }
          return task -> part.add(blocks.get(blocks.size() - 1 - task), greedy);
        });
  }

  private long descend(int k, long won, long stored) {
    int[] candidates =
        IntStream.range(0, top.length)
            .filter(node -> parts.stream().anyMatch(part -> part.holds.get(node)))
            .toArray();
    long best = ONE * stored;
    long lowest = Long.MAX_VALUE;
    double damping = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      long bound = ONE * stored + markPriciest(candidates, k);
      for (Part part : parts) {
        bound -= part.spent;
      }
      damping *= bound < lowest ? 1 : 0.7;
      lowest = Math.min(lowest, bound);
      best = Math.min(best, bound);
      if (best <= ONE * (won + CLOSE_ENOUGH * Math.sqrt((double) won))) {
        break;
      }
      run.parallel(parts.size(), () -> part -> parts.get(part).measure());
      long squares = parts.stream().mapToLong(part -> part.squares).sum();
      if (squares == 0) {
        break;
      }
      int size = (int) Math.min(ONE, Math.ceil(damping * (bound - ONE * won) / squares));
      run.parallel(parts.size(), () -> part -> parts.get(part).step(size));
    }
    return best / ONE;
  }

  /** Marks the k priciest nodes, and returns their price. */
  private long markPriciest(int[] candidates, int k) {
    run.checkpoint();
    double[] prices = new double[candidates.length];
    for (Part part : parts) {
      Arrays.setAll(prices, i -> prices[i] + part.price[candidates[i]]);
    }
    Arrays.fill(top, (byte) 0);
    NodeHeap heap = new NodeHeap(candidates.clone(), prices);
    long total = 0;
    for (int taken = 0; taken < k && !heap.isEmpty(); taken++, heap.removeTop()) {
      top[heap.topNode()] = 1;
      total += (long) heap.topKey();
    }
    return total;
  }

  /** The cuts of one block, each with its multiplier and its slope. */
  private record Sheet(
      int[] members, int[] firstMember, int[] firstCut, int[] multiplier, int[] slope) {
    Sheet(Cuts cuts) {
      this(
          cuts.members.toIntArray(),
          cuts.firstMember.toIntArray(),
          cuts.firstCut.toIntArray(),
          new int[cuts.count()],
          new int[cuts.count()]);
    }
  }

  /** The blocks that one thread took. Only sums over all parts matter, so any split will do. */
  private final class Part {
    private final List<Sheet> sheets = new ArrayList<>();
    private final long[] price = new long[top.length];
    private final BitSet holds = new BitSet();
    private final PrrGraph graph = new PrrGraph();
    private int[] wanted = IntArrays.EMPTY_ARRAY;
    private long spent;
    private long squares;

    /** Starts with all on the cuts that greedy misses, or else half on those it hits once. */
    void add(SampleBlock block, NodeSet greedy) {
      Cuts cuts = new Cuts();
      for (int sample = 0; sample < block.size(); sample++) {
        run.checkpoint();
        graph.moveTo(block, sample);
        cuts.add(graph, greedy);
      }
      memory.add(run.reserve(Integer.BYTES * (cuts.members.size() + 4L * cuts.count())));
      Sheet sheet = new Sheet(cuts);
      sheets.add(sheet);
      cuts.members.forEach((int node) -> holds.set(node));
      for (int sample = 0; sample < block.size(); sample++) {
        int from = sheet.firstCut[sample];
        int to = sheet.firstCut[sample + 1];
        int least = slopes(sheet, from, to);
        int smallest = -1;
        for (int cut = from; cut < to; cut++) {
          if (sheet.slope[cut] == least
              && (smallest < 0 || size(sheet, cut) < size(sheet, smallest))) {
            smallest = cut;
          }
        }
        set(sheet, smallest, least < 0 ? ONE : least == 0 ? ONE / 2 : 0);
      }
    }

    /** Finds the slopes, and the squared length of the part of them that can be followed. */
    void measure() {
      squares = 0;
      for (Sheet sheet : sheets) {
        run.checkpoint();
        for (int sample = 0; sample + 1 < sheet.firstCut.length; sample++) {
          int from = sheet.firstCut[sample];
          int to = sheet.firstCut[sample + 1];
          int least = slopes(sheet, from, to);
          int onMissed = 0;
          for (int cut = from; cut < to; cut++) {
            int slope = sheet.slope[cut];
            onMissed += slope < 0 ? sheet.multiplier[cut] : 0;
            squares += slope > 0 && sheet.multiplier[cut] > 0 ? (long) slope * slope : 0;
          }
          squares += least < 0 && onMissed < ONE ? 1 : 0;
        }
      }
    }

    void step(int size) {
      for (Sheet sheet : sheets) {
        run.checkpoint();
        for (int sample = 0; sample + 1 < sheet.firstCut.length; sample++) {
          int from = sheet.firstCut[sample];
          int count = sheet.firstCut[sample + 1] - from;
          wanted = IntArrays.grow(wanted, count, 0);
          for (int i = 0; i < count; i++) {
            long moved = sheet.multiplier[from + i] - (long) size * sheet.slope[from + i];
            wanted[i] = (int) Math.max(0, moved);
          }
          project(count);
          for (int i = 0; i < count; i++) {
            set(sheet, from + i, wanted[i]);
          }
        }
      }
    }

    /** Lowers the positive multipliers evenly until they sum to at most one (Michelot, 1986). */
    private void project(int count) {
      while (true) {
        int excess = -ONE;
        int positive = 0;
        for (int i = 0; i < count; i++) {
          excess += wanted[i];
          positive += Integer.signum(wanted[i]);
        }
        if (excess <= 0) {
          return;
        }
        int cut = (excess + positive - 1) / positive;
        for (int i = 0; i < count; i++) {
          wanted[i] = Math.max(0, wanted[i] - cut);
        }
      }
    }

    /** Sets the slope of each cut to its top nodes less one, and returns the least. */
    private int slopes(Sheet sheet, int from, int to) {
      int least = Integer.MAX_VALUE;
      for (int cut = from; cut < to; cut++) {
        int slope = -1;
        for (int i = sheet.firstMember[cut], end = sheet.firstMember[cut + 1]; i < end; i++) {
          slope += top[sheet.members[i]];
        }
        sheet.slope[cut] = slope;
        least = Math.min(least, slope);
      }
      return least;
    }

    private int size(Sheet sheet, int cut) {
      return sheet.firstMember[cut + 1] - sheet.firstMember[cut];
    }

    private void set(Sheet sheet, int cut, int multiplier) {
      int change = multiplier - sheet.multiplier[cut];
      if (change != 0) {
        sheet.multiplier[cut] = multiplier;
        spent += change;
        for (int i = sheet.firstMember[cut], end = sheet.firstMember[cut + 1]; i < end; i++) {
          price[sheet.members[i]] += change;
        }
      }
    }
  }
}
