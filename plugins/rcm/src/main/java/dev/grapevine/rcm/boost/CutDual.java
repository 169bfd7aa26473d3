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
  private static final int MOST_STEPS = 60;

  /** About how far sampling lifts the bound, in standard deviations of greedy's count. */
  private static final double SAMPLING_MARGIN = 5;

  /** The descent ends this many deviations from greedy's count. */
  private static final double CLOSE_ENOUGH = 0.5;

  /** It also ends when {@link #PATIENCE} steps gain fewer deviations than this. */
  private static final double STALLED = 0.15;

  private static final int PATIENCE = 6;

  /** A gap above this part of greedy's count is worth a second descent, with more cuts. */
  private static final double WIDE_GAP = 0.06;

  /** The sizes of the second descent's free sets, in budgets. */
  private static final double[] SPREADS = {1.5, 2, 3, 5};

  private final Run run;
  private final List<Part> parts = new ArrayList<>();
  private final List<Run.Reservation> memory = Collections.synchronizedList(new ArrayList<>());

  /** 1 for the nodes of the priciest set, and at first for greedy's. */
  private final byte[] top;

  /** The nodes that are in any cut. */
  private int[] candidates = {};

  private CutDual(Run run, int nodeCount) {
    this.run = run;
    top = new byte[nodeCount];
  }

  /** The bound, given a set of at most k nodes that wins {@code won} of the graphs. */
  static long bound(
      Run run, List<SampleBlock> blocks, int nodeCount, int k, NodeSet greedy, long won) {
    CutDual first = new CutDual(run, nodeCount);
    long bound = first.solve(blocks, k, greedy, won, List.of(greedy));
    if (bound - won < Math.max(WIDE_GAP * won, SAMPLING_MARGIN * Math.sqrt((double) won))) {
      return bound;
    }
    // The bound is what a budget spread thinly over the priciest nodes would win. Cuts that avoid
    // those nodes take that credit away.
    List<NodeSet> freeSets = new ArrayList<>(List.of(greedy));
    for (double spread : SPREADS) {
      first.markPriciest((int) Math.ceil(spread * k));
      freeSets.add(
          NodeSet.of(Arrays.stream(first.candidates).filter(n -> first.top[n] == 1).toArray()));
    }
    return Math.min(bound, new CutDual(run, nodeCount).solve(blocks, k, greedy, won, freeSets));
  }

  /** The bound from the cuts for some free sets. Only the prices outlast the call. */
  private long solve(
      List<SampleBlock> blocks, int k, NodeSet greedy, long won, List<NodeSet> freeSets) {
    start(blocks, greedy, freeSets);
    long bound = descend(k, won, blocks.stream().mapToLong(SampleBlock::size).sum());
    parts.forEach(part -> part.sheets.clear());
    memory.forEach(Run.Reservation::close);
    return bound;
  }

  private void start(List<SampleBlock> blocks, NodeSet greedy, List<NodeSet> freeSets) {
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
          return task -> part.add(blocks.get(blocks.size() - 1 - task), freeSets);
        });
    BitSet held = new BitSet();
    parts.forEach(part -> held.or(part.holds));
    candidates = held.stream().toArray();
  }

  private long descend(int k, long won, long stored) {
    double deviation = ONE * Math.sqrt((double) won);
    long best = Long.MAX_VALUE;
    long earlier = Long.MAX_VALUE;
    double damping = 1;
    for (int step = 1; step <= MOST_STEPS; step++) {
      long bound = ONE * stored + markPriciest(k);
      for (Part part : parts) {
        bound -= part.spent;
      }
      damping *= bound < best ? 1 : 0.7;
      best = Math.min(best, bound);
      if (Math.min(best, ONE * stored) <= ONE * won + CLOSE_ENOUGH * deviation) {
        break;
      }
      if (step % PATIENCE == 0) {
        if (earlier - best < STALLED * deviation) {
          break;
        }
        earlier = best;
      }
      run.parallel(parts.size(), () -> part -> parts.get(part).measure());
      long squares = parts.stream().mapToLong(part -> part.squares).sum();
      if (squares == 0) {
        break;
      }
      int size = (int) Math.min(ONE, Math.ceil(damping * (bound - ONE * won) / squares));
      run.parallel(parts.size(), () -> part -> parts.get(part).step(size));
    }
    return Math.min(best / ONE, stored);
  }

  /** Marks the k priciest nodes, and returns their price. */
  private long markPriciest(int k) {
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

    /** A graph starts with all on a cut that greedy misses, or half on one that it hits once. */
    void add(SampleBlock block, List<NodeSet> freeSets) {
      Cuts cuts = new Cuts();
      for (int sample = 0; sample < block.size(); sample++) {
        run.checkpoint();
        graph.moveTo(block, sample);
        cuts.add(graph, freeSets);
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
          // Not Integer.signum: in this loop it crashes the C2 compiler of JDK 17.
          positive += wanted[i] > 0 ? 1 : 0;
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
