package dev.grapevine.rcm;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.decorators.Answers;
import dev.grapevine.engine.internal.decorators.DescribedRun;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.internal.planning.Frequency;
import dev.grapevine.engine.internal.planning.PlannedAnswers;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.forward.Cascades;
import dev.grapevine.rcm.forward.Plan;
import dev.grapevine.rcm.model.Boost;
import dev.grapevine.rcm.model.Campaign;
import dev.grapevine.rcm.model.Infection;
import dev.grapevine.rcm.model.Options;
import dev.grapevine.rcm.model.Prospects;
import dev.grapevine.rcm.seeds.ImmBaseline;
import dev.grapevine.rcm.seeds.SeedSelection;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The problem {@code boost}: k nodes to boost, for the largest gain over the seeds alone. */
final class Boosting {
  private static final long BASELINE_WORK = 1 << 24;

  private Boosting() {}

  /** Solves it for the given seeds, or for seeds that are chosen first and listed in the answer. */
  static Answer solve(Problem problem, Run run, Infection rumor) {
    if (problem.has(Options.SEEDS) == problem.has(Options.SEED_COUNT)) {
      throw InputException.invalid(
          Options.SEEDS,
          "--problem boost takes either --seeds, or --seed-count to choose them first");
    }
    Boost boost = Boost.of(problem, run);
    List<Pick> chosen = problem.has(Options.SEEDS) ? List.of() : chooseSeeds(problem, run, rumor);
    NodeSet seeds =
        NodeSet.of(
            problem.has(Options.SEEDS)
                ? Common.seedsAgainst(problem, rumor.sources())
                : chosen.stream().mapToInt(Pick::node).toArray());
    Constraint feasible = Planning.constraint(problem, rumor.sources().union(seeds));
    UnaryOperator<Answer> listing = answer -> listed(chosen, answer);
    Influence corrected = rumor.corrected();
    return listing.apply(
        Planning.solve(
            // An added algorithm can read the seeds, even where they were chosen for the user.
            problem.toBuilder().set(Options.SEEDS, seeds).build(),
            new DescribedRun(run, listing),
            feasible,
            (margin, risk) ->
                Frequency.measure(run, corrected.hits(seeds), margin, risk)
                    .times(corrected.scale()),
            (sized, own, budget) -> solveUnder(sized, own, rumor, boost, budget)));
  }

  /** Its answers list only the boosts. */
  private static Answer solveUnder(
      Problem problem, Run run, Infection rumor, Boost boost, Constraint budget) {
    Graph graph = problem.graph();
    NodeSet seeds = problem.get(Options.SEEDS);
    run.fallback(() -> unsampled(graph, rumor, seeds, budget));
    Campaign campaign =
        new Campaign(seeds, rumor.infected(), rumor.barred(problem), boost, budget.k());
    try (Run.Reservation unused = run.reserve(boost.bytes(graph))) {
      Prospects prospects = Prospects.of(run, graph, campaign);
      if (!prospects.canGain()) {
        return nothingToGain(new Cascades(run, graph, campaign), budget, seeds.toArray());
      }
      run.note("The objective is what the boosts add to the baseline.");
      if (Baselines.canSolve(problem)) {
        return Baselines.solve(
            problem,
            run,
            budget,
            boosts -> unmeasured(rumor, boosts.stream().mapToInt(Pick::node).toArray()),
            certifier(prospects, budget));
      }
      BoostSearch search = new BoostSearch(run, graph, prospects, budget);
      Search algorithm = search;
      StoppingRule rule = new GapRule(problem);
      if (problem.algorithm().equals("imm")) {
        ImmBaseline imm = new ImmBaseline(problem, run, budget);
        algorithm = round -> search.offer(round, List.of(imm.nodes(round)));
        rule = imm;
      } else if (problem.algorithm().equals("sandwich")) {
        Sandwich sandwich =
            new Sandwich(problem, run, prospects.campaign(), Roots.among(prospects.open()), budget);
        algorithm = round -> sandwich.choose(round, search);
        rule = StoppingRule.unlessTargeted(problem, sandwich.rule());
      }
      return Anytime.solve(problem, run, algorithm, rule);
    }
  }

  private static Baselines.Certifier certifier(Prospects prospects, Constraint budget) {
    return (problem, run, boosts) -> {
      BoostSearch search = new BoostSearch(run, problem.graph(), prospects, budget);
      return Anytime.solve(
          problem,
          run,
          round -> search.offer(round, List.of(boosts)),
          StoppingRule.precise(problem));
    };
  }

  private static List<Pick> chooseSeeds(Problem problem, Run run, Infection rumor) {
    // Bad options are refused before the seeds take any time.
    Planning.constraint(problem, rumor.sources());
    run.fallback(
        () -> {
          NodeSet barred = rumor.barred(problem).union(problem.get(Planning.INCLUDE));
          int[] seeds =
              Baselines.byDegree(
                  problem.graph(), Constraint.budget(problem.get(Options.SEED_COUNT), barred));
          Constraint budget =
              Planning.constraint(problem, rumor.sources().union(NodeSet.of(seeds)));
          return listed(
              Fallback.picks(seeds),
              PlannedAnswers.early(
                  problem,
                  budget,
                  within -> unsampled(problem.graph(), rumor, NodeSet.of(seeds), within)));
        });
    return SeedSelection.first(problem, run, rumor);
  }

  /** Boosts the seeds' neighbors with the most arcs out. */
  private static Answer unsampled(Graph graph, Infection rumor, NodeSet seeds, Constraint budget) {
    int[] boosts = Baselines.neighborsByScore(graph, budget, seeds, graph.out()::degree);
    return unmeasured(rumor, boosts).withNote(Fallback.HEURISTIC);
  }

  private static Answer unmeasured(Infection rumor, int[] boosts) {
    return Fallback.upTo(rumor.infected().size(), picks(boosts));
  }

  private static Answer nothingToGain(Cascades cascades, Constraint budget, int[] seeds) {
    double runs = BASELINE_WORK / cascades.workPerRun(seeds);
    return Answer.of(picks(budget.included()), Interval.exactly(0))
        .withOptimumUpperBound(0)
        .withMetric(
            "baseline",
            cascades.play("baseline", runs, List.of(new Plan(seeds, new int[0]))).total(0).mean())
        .withNote(
            "No boost can help: none that is allowed raises a probability on a way from the"
                + " seeds to an infected node that they might miss.");
  }

  private static List<Pick> picks(int[] boosts) {
    return Arrays.stream(boosts).mapToObj(node -> new Pick(node, Pick.BOOST, 0)).toList();
  }

  private static Answer listed(List<Pick> seeds, Answer answer) {
    return Answers.withSelection(
        answer, Stream.concat(seeds.stream(), answer.selection().stream()).toList());
  }
}
