package dev.grapevine.rcm.boost;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;

/**
 * Greedy on the true gain over stored graphs. The gain is not submodular, so this has no guarantee
 * and cannot be lazy: it keeps every node's gain up to date. Each graph remembers which nodes the
 * truth reaches and which lead to the root, and a pick looks only at the graphs that hold it.
 */
final class TrueGreedy {
  private static final byte REACHED = 1;
  private static final byte LEADS_TO_ROOT = 2;
  private static final int SAMPLES_PER_TASK = 256;

  private final Run run;
  private final List<SampleBlock> blocks;
  private final SampleIndex index;
  private final int[] firstSample;
  private final int[] candidates;
  private final boolean[] isBoosted;
  private final AtomicIntegerArray gains;

  /** For each block, the flags of a sample's nodes, from the position where the sample begins. */
  private final byte[][] flags;

  private TrueGreedy(Run run, List<SampleBlock> blocks, SampleIndex index, int nodeCount) {
    this.run = run;
    this.blocks = blocks;
    this.index = index;
    firstSample = IntStream.rangeClosed(0, blocks.size()).map(index::firstSample).toArray();
    candidates =
        IntStream.range(0, nodeCount).filter(node -> index.end(node) > index.begin(node)).toArray();
    isBoosted = new boolean[nodeCount];
    gains = new AtomicIntegerArray(nodeCount);
    flags = new byte[blocks.size()][];
  }

  /** At most k nodes, in the order chosen, with their gains in samples. */
  static List<Pick> choose(Run run, List<SampleBlock> blocks, int nodeCount, int k) {
    long flagBytes = blocks.stream().mapToLong(block -> block.values().length).sum();
    try (SampleIndex index = new SampleIndex(run, blocks, nodeCount);
        Run.Reservation unused = run.reserve(flagBytes)) {
      return new TrueGreedy(run, blocks, index, nodeCount).choose(k);
    }
  }

  private List<Pick> choose(int k) {
    run.parallel(blocks.size(), () -> new Updater()::start);
    List<Pick> picks = new ArrayList<>();
    while (picks.size() < k) {
      run.checkpoint();
      int best = best(gains);
      int node = best >= 0 ? best : best(shortestWays(picks, k - picks.size()));
      if (node < 0) {
        break;
      }
      picks.add(new Pick(node, Pick.BOOST, gains.get(node)));
      boost(node);
    }
    return picks;
  }

  /** The unboosted node with the highest positive score, or -1. */
  private int best(AtomicIntegerArray scores) {
    int best = -1;
    int highest = 0;
    for (int node : candidates) {
      if (scores.getPlain(node) > highest && !isBoosted[node]) {
        best = node;
        highest = scores.getPlain(node);
      }
    }
    return best;
  }

  /**
   * For when no boost gains on its own: how many graphs each node helps to win by a shortest way
   * that the rest of the budget can pay for.
   */
  private AtomicIntegerArray shortestWays(List<Pick> picks, int budget) {
    NodeSet boosted = NodeSet.of(picks.stream().mapToInt(Pick::node).toArray());
    AtomicIntegerArray ways = new AtomicIntegerArray(isBoosted.length);
    run.parallel(
        blocks.size(),
        () -> {
          Updater updater = new Updater();
          return block -> updater.countShortestWays(block, boosted, budget, ways);
        });
    return ways;
  }

  private void boost(int node) {
    isBoosted[node] = true;
    int begin = index.begin(node);
    int end = index.end(node);
    run.parallel(
        (end - begin + SAMPLES_PER_TASK - 1) / SAMPLES_PER_TASK,
        () -> {
          Updater updater = new Updater();
          return task -> {
            int from = begin + task * SAMPLES_PER_TASK;
            for (int i = from, block = 0; i < Math.min(end, from + SAMPLES_PER_TASK); i++) {
              int sample = index.sample(i);
              while (firstSample[block + 1] <= sample) {
                block++;
              }
              if (i == begin || sample != index.sample(i - 1)) {
                updater.boost(block, sample - firstSample[block], node);
              }
            }
          };
        });
  }

  /** Works on one graph at a time, on one thread. */
  private final class Updater {
    private final PrrGraph graph = new PrrGraph();
    private final IntArrayList labels = new IntArrayList();
    private byte[] own = new byte[0];
    private int base;

    void start(int block) {
      flags[block] = new byte[blocks.get(block).values().length];
      for (int sample = 0; sample < blocks.get(block).size(); sample++) {
        moveTo(block, sample);
        own[base + PrrGraph.SEEDS] = REACHED;
        own[base + PrrGraph.ROOT] = LEADS_TO_ROOT;
        credit(1);
      }
    }

    void boost(int block, int sample, int node) {
      moveTo(block, sample);
      if (has(PrrGraph.ROOT, REACHED) || !isChangedBy(node)) {
        return;
      }
      credit(-1);
      for (boolean changed = true; changed && !has(PrrGraph.ROOT, REACHED); ) {
        run.checkpoint();
        changed = false;
        for (int arc = 0; arc < graph.arcCount(); arc++) {
          int news = news(arc);
          if (news != 0 && (graph.label(arc) == PrrGraph.LIVE || isBoosted[graph.label(arc)])) {
            own[base + graph.head(arc)] |= (byte) (news & REACHED);
            own[base + graph.tail(arc)] |= (byte) (news & LEADS_TO_ROOT);
            changed = true;
          }
        }
      }
      if (!has(PrrGraph.ROOT, REACHED)) {
        credit(1);
      }
    }

    void countShortestWays(int block, NodeSet boosted, int budget, AtomicIntegerArray ways) {
      for (int sample = 0; sample < blocks.get(block).size(); sample++) {
        moveTo(block, sample);
        if (has(PrrGraph.ROOT, REACHED)) {
          continue;
        }
        int[] fromSeeds = graph.fromSeeds(boosted, false);
        int length = fromSeeds[PrrGraph.ROOT];
        if (length <= Math.min(budget, PrrGraph.FAR - 1)) {
          int[] toRoot = graph.toRoot(boosted);
          labels.clear();
          graph.addLabels(
              arc -> fromSeeds[graph.tail(arc)] + 1 + toRoot[graph.head(arc)] == length, labels);
          labels.forEach(ways::incrementAndGet);
        }
      }
    }

    private void moveTo(int block, int sample) {
      run.checkpoint();
      graph.moveTo(blocks.get(block), sample);
      own = flags[block];
      base = blocks.get(block).begin(sample);
    }

    private boolean has(int node, byte flag) {
      return (own[base + node] & flag) != 0;
    }

    /** The flags that an arc would pass on if it were open. */
    private int news(int arc) {
      int tail = own[base + graph.tail(arc)];
      int head = own[base + graph.head(arc)];
      return (tail & ~head & REACHED) | (head & ~tail & LEADS_TO_ROOT);
    }

    private boolean isChangedBy(int node) {
      for (int arc = 0; arc < graph.arcCount(); arc++) {
        if (graph.label(arc) == node && news(arc) != 0) {
          return true;
        }
      }
      return false;
    }

    /** Changes the gain of each node whose boost would win the graph. */
    private void credit(int change) {
      int last = PrrGraph.LIVE;
      for (int arc = 0; arc < graph.arcCount(); arc++) {
        if (news(arc) == (REACHED | LEADS_TO_ROOT) && graph.label(arc) != last) {
          last = graph.label(arc);
          gains.addAndGet(last, change);
        }
      }
    }
  }
}
