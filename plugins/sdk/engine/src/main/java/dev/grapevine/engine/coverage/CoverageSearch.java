package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.Optional;

/**
 * The search for any {@link CoverageModel}: lazy greedy on the choosing pool, the dual bound on
 * that pool's optimum, and a binomial bound to carry both over to the true values.
 *
 * <p>The optimal set is fixed before any sample is drawn, and hits no more samples than the dual
 * allows. So one bound on that count bounds the optimum, with no union over sets.
 */
public final class CoverageSearch implements Search {
  private final Run run;
  private final Graph graph;
  private final CoverageModel model;
  private final MaxCoverage coverage;
  private final int[] sentinels;
  private final Pool pool;

  /** Samples that are not cut short, on which any selection can be scored. */
  private final Pool whole;

  private CoverageSearch(
      Run run, Graph graph, CoverageModel model, Constraint constraint, boolean mayCut) {
    this.run = run;
    this.graph = graph;
    this.model = model;
    coverage = new MaxCoverage(run, graph.nodeCount(), constraint);
    Pool pilot = run.pool(model.sets(NodeSet.EMPTY), "pilot");
    sentinels = mayCut ? Sentinels.choose(run, graph, pilot, constraint) : new int[0];
    pool = run.pool(model.sets(NodeSet.of(sentinels)), "choose");
    whole = sentinels.length == 0 ? pool : pilot;
  }

  /** A search that cuts samples short at sentinel seeds, if a pilot finds them large. */
  public static CoverageSearch of(
      Run run, Graph graph, CoverageModel model, Constraint constraint) {
    return new CoverageSearch(run, graph, model, constraint, true);
  }

  /** A search that keeps every sample whole, for an algorithm that reads {@link #pool} itself. */
  public static CoverageSearch ofWholeSamples(
      Run run, Graph graph, CoverageModel model, Constraint constraint) {
    return new CoverageSearch(run, graph, model, constraint, false);
  }

  /** The choosing pool, at the size of the last round. */
  public Pool pool() {
    return pool;
  }

  /** Proposes greedy's selection. */
  @Override
  public Candidate choose(Round round) {
    Cover cover = cover(round);
    return candidate(round, cover, cover.picks(), pool);
  }

  /** Proposes a feasible selection that was made some other way, with the same certificate. */
  public Candidate offer(Round round, int[] nodes) {
    return offer(round, cover(round), nodes);
  }

  /** As {@link #offer(Round, int[])}, where the caller has this round's cover already. */
  public Candidate offer(Round round, Cover cover, int[] nodes) {
    return candidate(round, cover, MaxCoverage.gains(run, whole, graph.nodeCount(), nodes), whole);
  }

  /** Grows the pool to the round's size, and runs greedy and the dual on it. */
  public Cover cover(Round round) {
    return coverage.cover(pool.growTo(round.size()), sentinels);
  }

  /**
   * What greedy is worth on the pool as it stands under a rival's looser constraint. It keeps the
   * sentinels, if there are any, as the samples say nothing of sets without them.
   */
  public double valueOfGreedy(MaxCoverage rival) {
    return rival.hit(pool, sentinels) * model.scale() / pool.draws();
  }

  private Candidate candidate(Round round, Cover cover, List<Pick> counted, Pool countedOn) {
    double scale = model.scale();
    double perSample = scale / countedOn.draws();
    List<Pick> picks =
        counted.stream().map(pick -> Pick.seed(pick.node(), pick.gain() * perSample)).toList();
    Sampler hits = model.hits(NodeSet.of(picks.stream().mapToInt(Pick::node).toArray()));
    return new Candidate(
        picks,
        picks.stream().mapToDouble(Pick::gain).sum(),
        Optional.of(round.bound(cover.bound(), scale)),
        check -> Answer.of(picks, check.interval(check.tally(hits, 1)[0], scale)));
  }
}
