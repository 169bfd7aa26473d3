package dev.grapevine.fbim;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;

/** The paper's search under the quotas, by lazy greedy (its Algorithm 3) or threshold greedy. */
final class QuotaSearch implements Search {
  private final Problem problem;
  private final Run run;
  private final Influence influence;
  private final Quotas quotas;
  private final Constraint constraint;
  private final CoverageSearch search;
  private final PriceOfFairness price;

  QuotaSearch(Problem problem, Run run, Influence influence, Quotas quotas, Constraint constraint) {
    this.problem = problem;
    this.run = run;
    this.influence = influence;
    this.quotas = quotas;
    this.constraint = constraint;
    search = CoverageSearch.ofWholeSamples(run, problem.graph(), influence, constraint);
    price = new PriceOfFairness(problem, run);
  }

  /** Scores a candidate so that one check gives both its spread and each group's part of it. */
  private Candidate scoredByGroup(Candidate candidate) {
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
    Constraint.Selection selection = constraint.startWith(seeds);
    boolean optimal =
        !selection.isFull() && influence.complete(run, problem.graph(), constraint, selection);
    Candidate candidate = search.offer(round, cover, selection.nodes());
    return priced(candidate, optimal || search.isOptimal());
  }

  private Candidate priced(Candidate candidate, boolean optimal) {
    return price
        .addTo(scoredByGroup(candidate), search::valueOfGreedy)
        .describedBy((answer, check) -> optimal ? answer.asOptimal() : answer);
  }
}
