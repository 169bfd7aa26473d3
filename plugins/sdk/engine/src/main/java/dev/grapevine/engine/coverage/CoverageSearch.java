package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.internal.coverage.ChoosingState;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.internal.limits.FirstAnswer;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The search for any {@link CoverageModel}: lazy greedy on the choosing pool, the dual bound on
 * that pool's optimum, and a binomial bound to carry both over to the true values.
 *
 * <p>The optimal set is fixed before any sample is drawn, and hits no more samples than the dual
 * allows. So one bound on that count bounds the optimum, with no union over sets.
 *
 * <p>If a limit ends the first round of a solve that has no {@link Run#fallback}, the search
 * proposes the nodes with the most arcs out, with the widest bounds.
 */
public final class CoverageSearch implements Search {
  private final Run run;
  private final Graph graph;
  private final CoverageModel model;
  private final Constraint constraint;
  private final ChoosingPool samples;
  private final FirstAnswer first;
  private boolean optimal;

  private CoverageSearch(
      Run run, Graph graph, CoverageModel model, Constraint constraint, boolean adaptive) {
    this.run = run;
    this.graph = graph;
    this.model = model;
    this.constraint = constraint;
    samples = new ChoosingPool(run, graph, model, constraint, adaptive);
    first = FirstAnswer.of(run);
  }

  /**
   * A search that adapts. If a pilot finds the samples large, it cuts them short at sentinel seeds
   * or only counts them. Where the dual shows a gap, it tries swaps.
   */
  public static CoverageSearch of(
      Run run, Graph graph, CoverageModel model, Constraint constraint) {
    return new CoverageSearch(run, graph, model, constraint, true);
  }

  /**
   * Plain greedy that keeps every sample whole, for an algorithm that reads {@link #pool} itself.
   */
  public static CoverageSearch ofWholeSamples(
      Run run, Graph graph, CoverageModel model, Constraint constraint) {
    return new CoverageSearch(run, graph, model, constraint, false);
  }

  /** The choosing pool, at the size of the last round. One that adapts may change its pool. */
  public Pool pool() {
    return samples.pool();
  }

  @Override
  public long firstSize() {
    long usual = Search.super.firstSize();
    return first.orElse(() -> (long) Math.min((double) usual, samples.quickDraws()), () -> usual);
  }

  /** Proposes the best selection that it finds. */
  @Override
  public Candidate choose(Round round) {
    return first.orElse(
        () -> {
          Cover cover = cover(round);
          return candidate(round, cover, cover.picks(), round.size());
        },
        () -> unsampled(Baselines.byDegree(graph, constraint)));
  }

  /** Proposes a feasible selection that was made some other way, with the same certificate. */
  public Candidate offer(Round round, int[] nodes) {
    return first.orElse(() -> offer(round, samples.cover(round), nodes), () -> unsampled(nodes));
  }

  /** As {@link #offer(Round, int[])}, where the caller has this round's cover already. */
  public Candidate offer(Round round, Cover cover, int[] nodes) {
    optimal = holdsAll(nodes);
    Pool whole = samples.whole();
    return candidate(round, cover, samples.gains(whole, nodes), whole.draws());
  }

  /** Grows the pool to the round's size, chooses on it, and bounds its optimum by the dual. */
  public Cover cover(Round round) {
    Cover cover = samples.cover(round);
    Constraint.Selection selection =
        constraint.startWith(cover.picks().stream().mapToInt(Pick::node).toArray());
    boolean exhausted = !selection.isFull() || cover.hit() == round.size();
    optimal =
        (exhausted && model.complete(run, graph, constraint, selection))
            || holdsAll(selection.nodes());
    List<Pick> picks = new ArrayList<>(cover.picks());
    Arrays.stream(selection.nodes())
        .skip(picks.size())
        .forEach(node -> picks.add(Pick.seed(node, 0)));
    return new Cover(picks, cover.hit(), cover.bound());
  }

  /** Whether the last selection is proved optimal, for a family that scores it in its own way. */
  public boolean isOptimal() {
    return optimal;
  }

  /**
   * What greedy is worth on the pool as it stands under a rival's looser constraint. It keeps the
   * sentinels, if there are any, as the samples say nothing of sets without them.
   */
  public double valueOfGreedy(MaxCoverage rival) {
    return samples.shareOfGreedy(rival) * model.scale();
  }

  /** For the engine's own use. */
  public ChoosingState state() {
    return samples;
  }

  /** Coverage is monotone, so nothing beats all allowed nodes together. */
  private boolean holdsAll(int[] nodes) {
    NodeSet chosen = NodeSet.of(nodes);
    return IntStream.range(0, graph.nodeCount())
        .noneMatch(node -> constraint.allows(node) && !chosen.contains(node));
  }

  private Candidate candidate(Round round, Cover cover, List<Pick> counted, long draws) {
    double scale = model.scale();
    double perSample = scale / draws;
    List<Pick> picks =
        counted.stream().map(pick -> Pick.seed(pick.node(), pick.gain() * perSample)).toList();
    Sampler hits = model.hits(NodeSet.of(picks.stream().mapToInt(Pick::node).toArray()));
    UnaryOperator<Answer> proof = optimal ? Answer::asOptimal : UnaryOperator.identity();
    // Gains from the pilot are noise that no larger round removes, and must not pass for
    // overfitting.
    double fitted = draws == round.size() ? picks.stream().mapToDouble(Pick::gain).sum() : 0;
    return new Candidate(
        picks,
        fitted,
        Optional.of(round.bound(cover.bound(), scale)),
        check ->
            first.orElse(
                () -> proof.apply(Answer.of(picks, check.interval(check.tally(hits, 1)[0], scale))),
                () -> unmeasured(picks, Fallback.UNCHECKED)));
  }

  private Candidate unsampled(int[] nodes) {
    optimal = false;
    List<Pick> picks = Fallback.picks(nodes);
    Candidate.Bound widest = new Candidate.Bound(model.scale(), model.scale());
    return new Candidate(
        picks, 0, Optional.of(widest), check -> unmeasured(picks, Fallback.HEURISTIC));
  }

  private Answer unmeasured(List<Pick> picks, String note) {
    return Answer.of(picks, new Interval(0, 0, model.scale())).withNote(note);
  }
}
