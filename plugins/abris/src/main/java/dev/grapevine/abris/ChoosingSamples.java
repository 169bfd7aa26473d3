package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.Sentinels;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The pools of the strata, on which seeds are chosen and the optimum is bounded.
 *
 * <p>They start whole, because a giant cascade may cost more in disparity than it brings, and only
 * whole samples show that. If they grow large while the selection does start such a cascade, the
 * seeds that start it become {@link Sentinels}: new samples end at them, and say nothing of a
 * selection without them. So the best selection that avoids the cascade is found first, and stays a
 * rival in every later round.
 */
final class ChoosingSamples {
  /** A round whose samples would take more bytes than this looks for a sentinel first. */
  private static final long LARGE = 16 << 20;

  /** The bound needs new samples of every stratum in every round. */
  private static final double LEAST_GROWTH = 1.5;

  private final Run run;
  private final Strata strata;
  private final Constraint budget;
  private final List<Proposal> rivals = new ArrayList<>();
  private int[] sentinels = {};
  private List<Pool> pools;

  ChoosingSamples(Run run, Strata strata, Constraint budget) {
    this.run = run;
    this.strata = strata;
    this.budget = budget;
    pools = open("choose");
  }

  /** All samples so far. */
  Samples all() {
    return new Samples(strata, pools.stream().map(Pool::blocks).toList(), sentinels);
  }

  /**
   * Grows each pool to at least its size, and returns the new samples.
   *
   * @param last the last selection, in which a sentinel may be found
   */
  Samples grow(double[] sizes, Selector selector, int[] last) {
    double bytes = IntStream.range(0, sizes.length).mapToDouble(i -> bytes(i, sizes[i])).sum();
    if (bytes > LARGE) {
      lookForSentinel(selector, last);
    }
    Samples before = all();
    for (int stratum = 0; stratum < pools.size(); stratum++) {
      Pool pool = pools.get(stratum);
      if (strata.scale(stratum) > 0) {
        pool.growTo(Grid.atLeast(Math.max(sizes[stratum], LEAST_GROWTH * pool.draws())));
      }
    }
    return all().since(before);
  }

  /** For each sentinel, the best selection found that does not start its cascade. */
  List<Proposal> rivals() {
    return List.copyOf(rivals);
  }

  private List<Pool> open(String name) {
    return IntStream.range(0, strata.count())
        .mapToObj(i -> run.pool(strata.get(i).sets(NodeSet.of(sentinels)), name + "/" + i))
        .toList();
  }

  /** What so many samples of a stratum take, as far as those so far show. */
  private double bytes(int stratum, double size) {
    Pool pool = pools.get(stratum);
    return size
        * pool.blocks().stream().mapToDouble(SampleBlock::bytes).sum()
        / Math.max(1, pool.draws());
  }

  /** The pool that takes the most memory, and so has the most to gain from a sentinel. */
  private Pool widestPool() {
    return IntStream.range(0, pools.size())
        .boxed()
        .max(Comparator.comparingDouble(i -> bytes(i, (double) pools.get(i).draws())))
        .map(pools::get)
        .orElseThrow();
  }

  private void lookForSentinel(Selector selector, int[] last) {
    int[] led =
        IntStream.concat(Arrays.stream(sentinels), Arrays.stream(last)).distinct().toArray();
    if (led.length == sentinels.length) {
      return;
    }
    int[] seeds = selector.anew().isPresent() ? withSurestStarter(led) : led;
    Sentinels.another(run, strata.model.graph(), widestPool(), seeds, sentinels.length)
        .ifPresent(
            sentinel -> {
              selector.anew().ifPresent(own -> addRival(own, sentinel));
              cutAt(sentinel);
            });
  }

  /**
   * Many seeds may start a cascade together, though each would often miss it. So the node that is
   * in the most of their large samples follows the sentinels, in place of an equal or of the last.
   */
  private int[] withSurestStarter(int[] seeds) {
    Graph graph = strata.model.graph();
    long[] entries = entriesByNode(NodeSet.of(seeds));
    NodeSet taken = NodeSet.of(sentinels);
    Constraint.Selection fixed = budget.startWith(sentinels);
    int surest =
        IntStream.range(0, entries.length)
            .filter(node -> (fixed.canAdd(node) || fixed.contains(node)) && !taken.contains(node))
            .reduce(
                (a, b) ->
                    entries[b] > entries[a]
                            || (entries[b] == entries[a]
                                && graph.out().degree(b) > graph.out().degree(a))
                        ? b
                        : a)
            .orElseThrow();
    int[] others = Arrays.copyOfRange(seeds, sentinels.length, seeds.length);
    int leaving =
        Arrays.stream(others).anyMatch(seed -> seed == surest)
            ? surest
            : Arrays.stream(others)
                .filter(seed -> entries[seed] == entries[surest])
                .findFirst()
                .orElse(seeds[seeds.length - 1]);
    return Stream.of(
            sentinels,
            new int[] {surest},
            Arrays.stream(others).filter(seed -> seed != leaving).toArray())
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  /** For each node, the total size of the samples that hold it and one of the given nodes. */
  private long[] entriesByNode(NodeSet given) {
    long[] entries = new long[strata.model.graph().nodeCount()];
    for (SampleBlock block : widestPool().blocks()) {
      run.checkpoint();
      int[] nodes = block.values();
      for (int sample = 0; sample < block.size(); sample++) {
        int from = block.begin(sample);
        int to = block.end(sample);
        if (Arrays.stream(nodes, from, to).anyMatch(given::contains)) {
          for (int i = from; i < to; i++) {
            entries[nodes[i]] += to - from;
          }
        }
      }
    }
    return entries;
  }

  private void addRival(Selector selector, int sentinel) {
    // Those nodes start the same cascade that are in much the same large samples.
    long[] entries = entriesByNode(NodeSet.of(sentinel));
    NodeSet barred =
        NodeSet.where(
            strata.model.graph(),
            node -> !budget.allows(node) || 2 * entries[node] > entries[sentinel]);
    if (entries.length - barred.size() >= budget.k()
        && Arrays.stream(budget.included()).noneMatch(barred::contains)) {
      Constraint avoiding =
          Constraint.budget(budget.k(), barred).including(NodeSet.of(budget.included()));
      int[] candidates = Candidates.choose(run, all(), avoiding, sentinels, sentinels);
      try (Hypergraph hypergraph = new Hypergraph(run, all(), budget, candidates)) {
        Proposal rival = Proposal.of(hypergraph, hypergraph.feasible(selector.select(hypergraph)));
        // One whose seeds start the cascade together is no other kind of selection.
        if (2 * entriesByNode(NodeSet.of(rival.seeds()))[sentinel] <= entries[sentinel]) {
          rivals.add(rival);
        }
      }
    }
  }

  private void cutAt(int sentinel) {
    sentinels = IntStream.concat(Arrays.stream(sentinels), IntStream.of(sentinel)).toArray();
    pools.forEach(Pool::close);
    pools = open("cut/" + sentinels.length);
  }
}
