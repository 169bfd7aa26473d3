package dev.grapevine.rcm;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.dual.Knapsack;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.forward.Cascades;
import dev.grapevine.rcm.forward.Exchange;
import dev.grapevine.rcm.forward.Plan;
import dev.grapevine.rcm.model.Boost;
import dev.grapevine.rcm.model.Campaign;
import dev.grapevine.rcm.model.Infection;
import dev.grapevine.rcm.model.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The problem {@code joint}: one budget for seeds and boosts, to correct the most in all.
 *
 * <p>A plan keeps a prefix of an order of seeds, and spends the rest on boosts. Each round climbs
 * to the best length nearby. A seed with many near misses is worth more once its neighbors are
 * boosted, so greedy's order is also taken with every node boosted, and with the best plan's
 * boosts. A plan replaces the best so far, which is at first all seeds, only if it is clearly
 * ahead.
 *
 * <p>The bound is that of boosting, with seeds as further items of a knapsack.
 */
final class Joint implements Search {
  /** Forgives the rounding in a sum such as three times 0.1. */
  private static final double ROUNDING = 1e-9;

  /** The stride of the climb halves with each round, down to this part of the seeds. */
  private static final int FINEST_STRIDE = 16;

  /** The part of a round's work that each step of choosing takes. */
  private static final double EFFORT = 1 / 16.0;

  /** A plan is clearly ahead by this many standard errors. */
  private static final double CLEARLY = 1.5;

  /** The order of seeds on a boosted graph is only a suggestion, and takes no more samples. */
  private static final long MOST_BOOSTED_DRAWS = 1 << 14;

  private final Run run;
  private final Graph graph;
  private final Infection rumor;
  private final Boost boost;
  private final NodeSet barred;
  private final double budget;
  private final double seedCost;
  private final double boostCost;
  private final Constraint mostSeeds;
  private final CoverageSearch seeding;
  private final Campaign campaign;
  private final Cascades cascades;
  private final Exchange exchange;
  private final CutBound cuts;
  private @Nullable Plan best;
  private int stride;
  private int checks;

  private Joint(Problem problem, Run run, Infection rumor, Boost boost) {
    this.run = run;
    this.rumor = rumor;
    this.boost = boost;
    graph = problem.graph();
    barred = rumor.barred(problem);
    budget = problem.get(Options.BUDGET);
    seedCost = positive(problem, Options.SEED_COST);
    boostCost = positive(problem, Options.BOOST_COST);
    if (budget / seedCost + ROUNDING < 1) {
      throw InputException.infeasible(
          Options.BUDGET,
          "--budget %s buys no seed at --seed-cost %s, and boosts need one; raise it",
          budget,
          seedCost);
    }
    mostSeeds = Constraint.budget(affordable(budget, seedCost), barred);
    run.fallback(
        () ->
            describe(
                    Fallback.upTo(
                        rumor.infected().size(),
                        Fallback.picks(Baselines.byDegree(graph, mostSeeds))),
                    0)
                .withNote(Fallback.HEURISTIC));
    seeding = CoverageSearch.of(run, graph, rumor.corrected(), mostSeeds);
    campaign = new Campaign(NodeSet.EMPTY, rumor.infected(), barred, boost, Integer.MAX_VALUE);
    cascades = new Cascades(run, graph, campaign);
    exchange = new Exchange(run, graph, campaign);
    int n = graph.nodeCount();
    IntToDoubleFunction cost =
        item ->
            barred.contains(item % n) ? Double.POSITIVE_INFINITY : item < n ? boostCost : seedCost;
    cuts =
        new CutBound(
            run,
            graph,
            campaign,
            rumor.corrected().roots(),
            new Knapsack(2 * n, cost, budget * (1 + 2 * ROUNDING)));
    stride = mostSeeds.k();
  }

  static Answer solve(Problem problem, Run run, Infection rumor) {
    Boost boost = Boost.of(problem, run);
    Joint joint = new Joint(problem, run, rumor, boost);
    try (Run.Reservation unused = run.reserve(2 * boost.bytes(problem.graph()))) {
      return Anytime.solve(problem, run, joint, new GapRule(problem));
    }
  }

  @Override
  public Candidate choose(Round whole) {
    // Seeding a node does at least as much as boosting it, so only cheaper boosts matter.
    boolean boostsMatter = 1 + affordable(budget - seedCost, boostCost) > mostSeeds.k();
    // Samples decide which of the two bounds is given, so each has half of the risk.
    Round round = boostsMatter ? new Round(whole.size(), whole.risk() / 2) : whole;
    Candidate allSeeds = seeding.choose(round);
    if (!boostsMatter || seeding.isOptimal() || allSeeds.picks().isEmpty()) {
      return allSeeds.describedBy(
          (answer, check) -> describe(answer, answer.objective().estimate()));
    }
    Plan seedsOnly = new Plan(allSeeds.nodes(), new int[0]);
    double runsPerDraw = cuts.workPerDraw() / cascades.workPerRun(seedsOnly.seeds());
    Cascades.Scores scores =
        cascades.play(
            "pick/" + round.size(),
            4 * EFFORT * runsPerDraw * round.size(),
            plans(round, seedsOnly, EFFORT * runsPerDraw * round.size()));
    int winner = scores.best(CLEARLY);
    Plan plan = scores.plans().get(winner);
    best = plan;
    int[] items =
        IntStream.concat(
                Arrays.stream(plan.seeds()).map(seed -> graph.nodeCount() + seed),
                Arrays.stream(plan.boosts()))
            .toArray();
    double value = scores.total(winner).mean();
    return new Candidate(
        allSeeds.picks(),
        value,
        Optional.of(cuts.bound(round, items, value)),
        check -> {
          Cascades.Scores fresh =
              cascades.play(
                  "check/" + checks++, runsPerDraw * check.size(), List.of(plan, seedsOnly));
          Interval total = fresh.total(0).interval(0, rumor.infected().size(), check.risk());
          return describe(Answer.of(fresh.picks(), total), fresh.total(1).mean());
        });
  }

  /** All seeds first, so that it stays unless another plan is clearly ahead. */
  private List<Plan> plans(Round round, Plan seedsOnly, double runs) {
    List<Plan> plans = new ArrayList<>(List.of(seedsOnly));
    int[] order = seedsOnly.seeds();
    int kept = best == null ? order.length : Math.min(best.seeds().length, order.length);
    stride = Math.max(stride / 2, 1 + order.length / FINEST_STRIDE);
    IntStream.of(kept - stride, kept, kept + stride)
        .map(count -> Math.max(1, Math.min(count, order.length)))
        .distinct()
        .forEach(count -> plans.add(withBoosts(Arrays.copyOf(order, count), runs)));
    if (round.size() <= MOST_BOOSTED_DRAWS) {
      NodeSet everyone = NodeSet.where(graph, node -> !barred.contains(node));
      IntStream.of(1, kept)
          .distinct()
          .forEach(count -> plans.add(withBoosts(seedsUnder(everyone, count, round), runs)));
    }
    if (best != null && best.boosts().length > 0) {
      int k = boostsBeside(best.seeds().length);
      plans.add(best);
      plans.add(
          withBoosts(seedsUnder(NodeSet.of(best.boosts()), best.seeds().length, round), runs));
      plans.add(exchange.improve(best, Constraint.budget(k, NodeSet.EMPTY), 4 * runs));
    }
    return plans;
  }

  private Plan withBoosts(int[] seeds, double runs) {
    int k = boostsBeside(seeds.length);
    return k == 0
        ? new Plan(seeds, new int[0])
        : exchange.greedy(seeds, Constraint.budget(k, NodeSet.EMPTY), runs);
  }

  /** Greedy's seeds, given some boosts. */
  private int[] seedsUnder(NodeSet boosted, int count, Round round) {
    CoverageModel model = new Boosted(rumor.corrected(), boost, boosted);
    CoverageSearch search = CoverageSearch.of(run, graph, model, Constraint.budget(count, barred));
    // No bound is taken from this round, so it risks nothing.
    Cover cover = search.cover(new Round(Math.min(round.size(), MOST_BOOSTED_DRAWS), 0));
    search.pool().close();
    return cover.picks().stream().mapToInt(Pick::node).toArray();
  }

  private Answer describe(Answer answer, double seedsOnly) {
    long boosts =
        answer.selection().stream().filter(pick -> pick.role().equals(Pick.BOOST)).count();
    long seeds = answer.selection().size() - boosts;
    return answer
        .withMetric("seeds", (double) seeds)
        .withMetric("boosts", (double) boosts)
        .withMetric("spent", seeds * seedCost + boosts * boostCost)
        .withMetric("seedsOnly", seedsOnly);
  }

  private int boostsBeside(int seeds) {
    return affordable(budget - seeds * seedCost, boostCost);
  }

  private int affordable(double money, double cost) {
    return (int) Math.max(0, Math.min(money / cost + ROUNDING, graph.nodeCount()));
  }

  private static double positive(Problem problem, Parameter<Double> cost) {
    if (!(problem.get(cost) > 0)) {
      throw InputException.invalid(
          cost, "--%s must be above 0, but is %s", cost.name(), problem.get(cost));
    }
    return problem.get(cost);
  }

  /** What seeds correct once some nodes are boosted. */
  private record Boosted(Influence plain, Boost boost, NodeSet nodes) implements CoverageModel {
    @Override
    public double scale() {
      return plain.scale();
    }

    @Override
    public Sampler sets(NodeSet sentinels) {
      return new Sets(plain.sets(sentinels), boost, nodes);
    }

    private record Sets(Sampler plain, Boost boost, NodeSet nodes) implements Sampler {
      @Override
      public Supplier<Drawer> prepare(Graph graph) {
        return plain.prepare(boost.applyTo(graph, nodes::contains));
      }
    }
  }
}
