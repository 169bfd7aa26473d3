package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.internal.coverage.ChoosingState;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the seeds whose gains are too small for reverse samples to rank.
 *
 * <p>Where most of the value is certain, as one giant cascade or the seeds' own weight is, a few
 * samples certify the target, and each later seed is in only a handful of them. A forward world
 * instead shows the gain of any one node, at the cost of that gain. So greedy's large picks stay,
 * and the rest are chosen again by a {@link RacingGreedy} among the nodes that look best a few
 * steps out. This only chooses: the bounds do not depend on it.
 */
final class ForwardChoice {
  private static final int MOST_WORLDS = 512;
  private static final int FEWEST_WORLDS = Long.SIZE;

  /** A large budget gets fewer worlds, so that all seeds together are played about this often. */
  private static final int SEED_PLAYS = 1 << 18;

  /** A large graph gets fewer worlds too, so that all nodes together have this many words. */
  private static final int MOST_WORDS = 1 << 24;

  /** A pick in this many samples is no accident. */
  private static final int CLEAR_COUNT = 16;

  /** Once the last pick is in this many samples, a new choice would add about 1% or less. */
  private static final int RANKED_COUNT = 24;

  /** Gains of fewer nodes are so quick to play that any noise is worth removing. */
  private static final int QUICK_GAIN = 4;

  /** A gain of this many nodes is too slow to play for each contender. */
  private static final int LARGE_GAIN = 128;

  private static final int CONTENDERS = 3072;
  private static final int CONTENDERS_PER_SEED = 16;
  private static final int STEPS = 3;
  private static final int NODES_PER_TASK = 1 << 13;

  private final Run run;
  private final Spread spread;
  private final Constraint constraint;
  private final int worlds;
  private List<Pick> chosen = List.of();

  /** The sentinels with which the choice was made, if one was tried. */
  private int @Nullable [] sentinels;

  private boolean isOwed;

  ForwardChoice(Run run, Spread spread, Constraint constraint) {
    this.run = run;
    this.spread = spread;
    this.constraint = constraint;
    int byBudget = SEED_PLAYS / Math.max(1, constraint.k());
    int byMemory = Long.SIZE * Math.max(1, MOST_WORDS / spread.graph().nodeCount());
    worlds = Integer.highestOneBit(Math.min(MOST_WORLDS, Math.min(byBudget, byMemory)));
  }

  /**
   * Picks that should be better than greedy's on a pool of this size, with gains in weight.
   *
   * @param mayBeLast only such a round is worth the work, and later ones keep its choice
   */
  Optional<List<Pick>> improve(ChoosingState state, Cover greedy, long size, boolean mayBeLast) {
    isOwed = false;
    List<Pick> picks = greedy.picks();
    int first = constraint.startWith(state.sentinels()).nodes().length;
    while (first < picks.size() && isSettled(picks.get(first), size)) {
      first++;
    }
    // Linear threshold is like independent cascade only while cascades are small.
    boolean mostlyCertain =
        state.sentinels().length > 0 ? spread.diffusion() == Diffusion.IC : spread.isSplit();
    if (!mostlyCertain
        || constraint.hasCosts()
        || worlds < FEWEST_WORLDS
        || first == picks.size()) {
      return Optional.empty();
    }
    if (!Arrays.equals(sentinels, state.sentinels())) {
      boolean repays =
          spread.sampled(picks.get(picks.size() - 1), size) < RANKED_COUNT
              || inNodes(picks.get(first).gain(), size) < QUICK_GAIN;
      isOwed = repays && !mayBeLast;
      if (!repays || isOwed) {
        return Optional.empty();
      }
      sentinels = state.sentinels();
      chosen = choose(picks, first, spread.scale() / size);
    }
    return chosen.size() >= picks.size() && !isRefuted(state, greedy, size)
        ? Optional.of(chosen)
        : Optional.empty();
  }

  /** Whether the last round kept noisy picks only because it was not meant to be the last. */
  boolean isOwed() {
    return isOwed;
  }

  /**
   * Whether the sets rank a pick about as well as the worlds would, or it is too large for them.
   */
  private boolean isSettled(Pick pick, long size) {
    double count = spread.sampled(pick, size);
    return count >= worlds / 8.0 || (count >= CLEAR_COUNT && inNodes(count, size) >= LARGE_GAIN);
  }

  /** A count of samples, as nodes of the mean weight. */
  private double inNodes(double count, long size) {
    return count / size * (spread.scale() / spread.total()) * spread.graph().nodeCount();
  }

  /** Whether greedy leads on its own pool by more than its luck there can explain. */
  private boolean isRefuted(ChoosingState state, Cover greedy, long size) {
    int[] nodes = chosen.stream().mapToInt(Pick::node).toArray();
    NodeSet kept = NodeSet.of(nodes);
    double luck =
        greedy.picks().stream()
            .filter(pick -> !kept.contains(pick.node()))
            .mapToDouble(pick -> spread.luck(pick, size))
            .sum();
    Pool pool = state.stored();
    double hit = state.gains(pool, nodes).stream().mapToDouble(Pick::gain).sum();
    return pool.draws() == size && greedy.hit() - hit > luck;
  }

  private List<Pick> choose(List<Pick> greedy, int first, double perSample) {
    int[] nodes = greedy.stream().mapToInt(Pick::node).toArray();
    try (Residual residual = new Residual(run, spread, worlds / Long.SIZE)) {
      if (!residual.start(Arrays.copyOf(nodes, first))) {
        return List.of();
      }
      Constraint.Selection selection = constraint.startWith(Arrays.copyOf(nodes, first));
      List<Pick> picks = new ArrayList<>();
      for (Pick pick : greedy.subList(0, first)) {
        picks.add(Pick.seed(pick.node(), pick.gain() * perSample));
      }
      NodeSet trusted = NodeSet.of(nodes);
      int[] others =
          Arrays.stream(contenders(residual)).filter(node -> !trusted.contains(node)).toArray();
      picks.addAll(
          new RacingGreedy(spread, residual, selection)
              .extend(Arrays.copyOfRange(nodes, first, nodes.length), others));
      Arrays.stream(selection.fillQuotas()).forEach(node -> picks.add(Pick.seed(node, 0)));
      return picks;
    }
  }

  /** The best nodes by {@link #promise}, under quotas that are all many times as wide. */
  private int[] contenders(Residual residual) {
    int nodeCount = spread.graph().nodeCount();
    int width = CONTENDERS_PER_SEED + CONTENDERS / constraint.k();
    float[] promise = promise(residual);
    Constraint wide =
        Constraint.quotas(
            width * constraint.k(),
            IntStream.range(0, nodeCount).map(constraint::partOf).toArray(),
            IntStream.range(0, constraint.parts())
                .map(part -> width * constraint.least(part))
                .toArray(),
            IntStream.range(0, constraint.parts())
                .map(part -> width * constraint.most(part))
                .toArray());
    return Baselines.byScore(spread.graph(), wide, node -> promise[node]);
  }

  /** The weight that short walks from each node expect to find, where the first seeds miss it. */
  private float[] promise(Residual residual) {
    Adjacency out = spread.graph().out();
    int nodeCount = out.nodeCount();
    float[] missed = new float[nodeCount];
    float[] promise = new float[nodeCount];
    for (int node = 0; node < nodeCount; node++) {
      missed[node] = residual.missed(node);
      promise[node] = missed[node] * (float) (spread.weight(node) / spread.total());
    }
    for (int step = 0; step < STEPS; step++) {
      float[] last = promise;
      float[] next = new float[nodeCount];
      run.parallel(
          nodeCount / NODES_PER_TASK + 1,
          () ->
              task -> {
                int from = task * NODES_PER_TASK;
                for (int node = from; node < Math.min(nodeCount, from + NODES_PER_TASK); node++) {
                  float sum = (float) (spread.weight(node) / spread.total());
                  for (int arc = out.begin(node); arc < out.end(node); arc++) {
                    sum += out.probability(node, arc) * last[out.neighbor(arc)];
                  }
                  next[node] = missed[node] * sum;
                }
              });
      promise = next;
    }
    return promise;
  }
}
