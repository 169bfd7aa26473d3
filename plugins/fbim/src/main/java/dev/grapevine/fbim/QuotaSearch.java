package dev.grapevine.fbim;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;

/**
 * Chooses under the quotas, by lazy greedy (the paper's Algorithm 3) or by threshold greedy. Plain
 * greedy runs on the same samples, to tell the price of fairness.
 */
final class QuotaSearch implements Search {
  private final Problem problem;
  private final Run run;
  private final Influence influence;
  private final Quotas quotas;
  private final Constraint constraint;
  private final CoverageSearch search;
  private final MaxCoverage plain;

  QuotaSearch(Problem problem, Run run, Influence influence, Quotas quotas, Constraint constraint) {
    this.problem = problem;
    this.run = run;
    this.influence = influence;
    this.quotas = quotas;
    this.constraint = constraint;
    Graph graph = problem.graph();
    search =
        problem.algorithm().equals("auto")
            ? CoverageSearch.of(run, graph, influence, constraint)
            : CoverageSearch.ofWholeSamples(run, graph, influence, constraint);
    plain = new MaxCoverage(run, graph.nodeCount(), budget(problem));
  }

  /** The problem's constraint without its quotas. */
  static Constraint budget(Problem problem) {
    NodeSet excluded = problem.get(Common.EXCLUDE);
    return Constraint.budget(
        Math.min(problem.get(Common.K), problem.graph().nodeCount() - excluded.size()), excluded);
  }

  /** Scores a candidate so that one check gives both its spread and each group's part of it. */
  static Candidate scoredByGroup(Candidate candidate, Influence influence, Quotas quotas) {
    Groups groups = quotas.groups();
    Sampler hits = influence.hitsByGroup(NodeSet.of(candidate.nodes()), groups);
    return new Candidate(
        candidate.picks(),
        candidate.fitted(),
        candidate.optimum(),
        check -> {
          long[] counts = check.tally(hits, 1 + groups.count());
          double perSample = influence.scale() / check.size();
          return quotas.describe(
              Answer.of(candidate.picks(), check.interval(counts[0], influence.scale())),
              Arrays.stream(counts, 1, counts.length)
                  .mapToDouble(count -> count * perSample)
                  .toArray());
        });
  }

  @Override
  public Candidate choose(Round round) {
    Candidate candidate = search.choose(round);
    return priced(candidate, search.isOptimal());
  }

  @Override
  public long firstSize() {
    return search.firstSize();
  }

  /** Proposes threshold greedy's selection, with the same bound on the optimum. */
  Candidate chooseByThreshold(Round round) {
    Cover cover = search.cover(round);
    int[] seeds =
        ThresholdGreedy.choose(
            run,
            search.pool(),
            problem.graph().nodeCount(),
            constraint,
            PaperRule.epsilon(problem));
    Constraint.Selection selection = constraint.start();
    Arrays.stream(seeds).forEach(selection::add);
    boolean optimal =
        !selection.isFull() && influence.complete(run, problem.graph(), constraint, selection);
    Candidate candidate = search.offer(round, cover, selection.nodes());
    return priced(candidate, optimal || search.isOptimal());
  }

  private Candidate priced(Candidate candidate, boolean optimal) {
    double unconstrained = search.valueOfGreedy(plain);
    // Rounding must not leave a price where both selections hit the same number of samples.
    double price = Math.rint((1 - candidate.fitted() / unconstrained) * 1e9) / 1e9 + 0.0;
    return scoredByGroup(candidate, influence, quotas)
        .describedBy(
            (answer, check) ->
                (optimal ? answer.asOptimal() : answer).withMetric("priceOfFairness", price));
  }
}
