package dev.grapevine.rcm.boost;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.model.Boost;
import dev.grapevine.rcm.model.Options;
import dev.grapevine.rcm.model.Rumor;
import dev.grapevine.rcm.seeds.Baseline;
import dev.grapevine.rcm.seeds.SeedSelection;
import java.util.List;
import java.util.stream.Stream;

/** The problem {@code boost}: k nodes to boost, for the largest gain over the seeds alone. */
public final class Boosting {
  private static final long BASELINE_DRAWS = 1 << 15;

  private Boosting() {}

  /** Solves it for the given seeds, or for seeds that are chosen first and listed in the answer. */
  public static Answer solve(Problem problem, Run run, Rumor rumor) {
    if (problem.has(Options.SEEDS) == problem.has(Options.SEED_COUNT)) {
      throw InputException.invalid(
          Options.SEEDS,
          "--problem boost takes either --seeds, or --seed-count to choose them first");
    }
    Boost boost = Boost.of(problem, run);
    List<Pick> chosen =
        problem.has(Options.SEEDS) ? List.of() : SeedSelection.first(problem, run, rumor);
    NodeSet seeds =
        NodeSet.of(
            problem.has(Options.SEEDS)
                ? Common.seedsAgainst(problem, rumor.sources())
                : chosen.stream().mapToInt(Pick::node).toArray());
    Constraint budget = Common.budget(problem, rumor.sources().union(seeds));
    BoostSearch search =
        new BoostSearch(
            run,
            problem.graph(),
            rumor.infected(),
            seeds,
            boost,
            rumor.barred(problem),
            budget.k());
    if (!search.canGain()) {
      return Answer.of(chosen, Interval.exactly(0))
          .withOptimumUpperBound(0)
          .withMetric("baseline", search.baseline(BASELINE_DRAWS))
          .withNote(
              "No boost can help: none that is allowed raises a probability on a way from the"
                  + " seeds to an infected node that they might miss.");
    }
    run.note("The objective is what the boosts add to the baseline.");
    Search algorithm;
    StoppingRule rule;
    if (Baseline.NAMES.contains(problem.algorithm())) {
      Baseline baseline = new Baseline(problem, run, budget);
      algorithm = round -> search.bestOf(round, List.of(baseline.nodes(round)), false);
      rule = baseline;
    } else {
      Sandwich sandwich = new Sandwich(problem, run, search, budget);
      boolean auto = problem.algorithm().equals("auto");
      algorithm = round -> search.bestOf(round, sandwich.selections(round), auto);
      rule =
          auto
              ? StoppingRule.target(problem)
              : StoppingRule.unlessTargeted(problem, sandwich.rule());
    }
    return Anytime.solve(problem, run, listing(chosen, algorithm), rule);
  }

  private static Search listing(List<Pick> seeds, Search search) {
    return round ->
        search
            .choose(round)
            .describedBy(
                (answer, check) ->
                    Answer.of(
                            Stream.concat(seeds.stream(), answer.selection().stream()).toList(),
                            answer.objective())
                        .withMetric("baseline", answer.metrics().getOrDefault("baseline", 0.0)));
  }
}
