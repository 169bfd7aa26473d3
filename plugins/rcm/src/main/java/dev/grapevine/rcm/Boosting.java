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
import dev.grapevine.engine.internal.limits.Fallback;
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
import java.util.Map;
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
    Graph graph = problem.graph();
    Boost boost = Boost.of(problem, run);
    List<Pick> chosen = problem.has(Options.SEEDS) ? List.of() : chooseSeeds(problem, run, rumor);
    NodeSet seeds =
        NodeSet.of(
            problem.has(Options.SEEDS)
                ? Common.seedsAgainst(problem, rumor.sources())
                : chosen.stream().mapToInt(Pick::node).toArray());
    Constraint budget = Common.budget(problem, rumor.sources().union(seeds));
    run.fallback(() -> unsampled(graph, rumor, chosen, seeds, budget));
    Campaign campaign =
        new Campaign(seeds, rumor.infected(), rumor.barred(problem), boost, budget.k());
    try (Run.Reservation unused = run.reserve(boost.bytes(graph))) {
      Prospects prospects = Prospects.of(run, graph, campaign);
      if (!prospects.canGain()) {
        return nothingToGain(new Cascades(run, graph, campaign), chosen, seeds.toArray());
      }
      run.note("The objective is what the boosts add to the baseline.");
      if (Baselines.canSolve(problem)) {
        // An added algorithm can read the seeds, even where they were chosen for the user.
        return Baselines.solve(
            problem.toBuilder().set(Options.SEEDS, seeds).build(),
            run,
            budget,
            boosts -> unmeasured(rumor, chosen, boosts.stream().mapToInt(Pick::node).toArray()),
            certifier(prospects, budget, chosen));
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
      return Anytime.solve(problem, run, listing(chosen, algorithm), rule);
    }
  }

  private static Baselines.Certifier certifier(
      Prospects prospects, Constraint budget, List<Pick> chosen) {
    return (problem, run, boosts) -> {
      BoostSearch search = new BoostSearch(run, problem.graph(), prospects, budget);
      Search offered = round -> search.offer(round, List.of(boosts));
      return Anytime.solve(problem, run, listing(chosen, offered), StoppingRule.precise(problem));
    };
  }

  private static List<Pick> chooseSeeds(Problem problem, Run run, Infection rumor) {
    run.fallback(
        () -> {
          NodeSet barred = rumor.barred(problem);
          int[] seeds =
              Baselines.byDegree(
                  problem.graph(), Constraint.budget(problem.get(Options.SEED_COUNT), barred));
          Constraint budget =
              Constraint.budget(problem.get(Options.K), barred.union(NodeSet.of(seeds)));
          return unsampled(
              problem.graph(), rumor, Fallback.picks(seeds), NodeSet.of(seeds), budget);
        });
    return SeedSelection.first(problem, run, rumor);
  }

  /** Boosts the seeds' neighbors with the most arcs out. */
  private static Answer unsampled(
      Graph graph, Infection rumor, List<Pick> chosen, NodeSet seeds, Constraint budget) {
    int[] boosts = Baselines.neighborsByScore(graph, budget, seeds, graph.out()::degree);
    return unmeasured(rumor, chosen, boosts).withNote(Fallback.HEURISTIC);
  }

  private static Answer unmeasured(Infection rumor, List<Pick> chosen, int[] boosts) {
    Stream<Pick> picks = Arrays.stream(boosts).mapToObj(node -> new Pick(node, Pick.BOOST, 0));
    return Fallback.upTo(rumor.infected().size(), Stream.concat(chosen.stream(), picks).toList());
  }

  private static Answer nothingToGain(Cascades cascades, List<Pick> chosen, int[] seeds) {
    double runs = BASELINE_WORK / cascades.workPerRun(seeds);
    return Answer.of(chosen, Interval.exactly(0))
        .withOptimumUpperBound(0)
        .withMetric(
            "baseline",
            cascades.play("baseline", runs, List.of(new Plan(seeds, new int[0]))).total(0).mean())
        .withNote(
            "No boost can help: none that is allowed raises a probability on a way from the"
                + " seeds to an infected node that they might miss.");
  }

  private static Search listing(List<Pick> seeds, Search search) {
    return round -> search.choose(round).describedBy((answer, check) -> listed(seeds, answer));
  }

  private static Answer listed(List<Pick> seeds, Answer answer) {
    Answer listed =
        Answer.of(
            Stream.concat(seeds.stream(), answer.selection().stream()).toList(),
            answer.objective());
    for (Map.Entry<String, Double> metric : answer.metrics().entrySet()) {
      listed = listed.withMetric(metric.getKey(), metric.getValue());
    }
    return listed;
  }
}
