package dev.grapevine.rcm;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.boost.BoostSearch;
import dev.grapevine.rcm.model.Boost;
import dev.grapevine.rcm.model.Options;
import dev.grapevine.rcm.model.Rumor;
import dev.grapevine.rcm.seeds.Prefixes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.LongFunction;

/**
 * The problem {@code joint}: one budget for seeds and boosts, to correct the most in all.
 *
 * <p>A split keeps a prefix of greedy's seeds and spends the rest on greedy's boosts. Each round
 * climbs to the best length nearby. The split is the answer only if the check proves that its
 * boosts gain more than the seeds that they replace; otherwise all goes to seeds.
 *
 * <p>Seeding a node does at least as much as boosting it. So no plan beats the best seeds that the
 * budget would buy at the lower of the two costs, and that is the bound on the optimum.
 */
final class Joint implements Search, StoppingRule {
  /** Forgives the rounding in a sum such as three times 0.1. */
  private static final double ROUNDING = 1e-9;

  private static final long FEWEST_DRAWS = 1 << 14;

  /** The check bounds four values: the kept seeds, all seeds, their difference and the boosts. */
  private static final int INTERVALS = 4;

  /** The stride of the climb halves with each round, down to this part of the seeds. */
  private static final int FINEST_STRIDE = 16;

  private final Run run;
  private final Graph graph;
  private final Rumor rumor;
  private final Boost boost;
  private final NodeSet barred;
  private final Influence corrected;
  private final double budget;
  private final double seedCost;
  private final double boostCost;
  private final double target;
  private final CoverageSearch seeding;
  private final CoverageSearch relaxed;
  private int kept;
  private int stride;

  /** A number of seeds with the boosts for the rest, and an estimate of what both correct. */
  private record Split(int seeds, List<Pick> boosts, double value) {}

  Joint(Problem problem, Run run, Rumor rumor) {
    this.run = run;
    this.rumor = rumor;
    graph = problem.graph();
    boost = Boost.of(problem, run);
    barred = rumor.barred(problem);
    corrected = rumor.corrected();
    budget = problem.get(Options.BUDGET);
    seedCost = positive(problem, Options.SEED_COST);
    boostCost = positive(problem, Options.BOOST_COST);
    target = StoppingRule.targetRatio(problem);
    if (budget / seedCost + ROUNDING < 1) {
      throw InputException.infeasible(
          Options.BUDGET,
          "--budget %s buys no seed at --seed-cost %s, and boosts need one; raise it",
          budget,
          seedCost);
    }
    int mostSeeds = affordable(budget, seedCost);
    int mostNodes = 1 + affordable(budget - seedCost, Math.min(seedCost, boostCost));
    seeding = search(mostSeeds);
    relaxed = mostNodes > mostSeeds ? search(mostNodes) : seeding;
    kept = (mostSeeds + 1) / 2;
    stride = kept;
  }

  @Override
  public Candidate choose(Round round) {
    Candidate allSeeds = seeding.choose(round);
    if (relaxed == seeding || allSeeds.picks().isEmpty()) {
      return allSeeds.describedBy(
          (answer, check) -> describe(answer, answer.objective().estimate()));
    }
    List<Pick> seeds = allSeeds.picks();
    Split split = climb(seeds, round.size());
    return new Candidate(
        seeds,
        allSeeds.fitted(),
        Optional.of(round.bound(relaxed.cover(round).bound(), corrected.scale())),
        check -> score(seeds, split, check));
  }

  /** The bound is often loose, so margins are measured against the answer and not against it. */
  @Override
  public Step next(Progress progress) {
    long size = progress.chooseSize();
    Answer answer = progress.answer();
    Interval value = answer.objective();
    if (size >= FEWEST_DRAWS && answer.certifiedRatio().orElse(0) >= target) {
      return new Step.Stop(StopReason.TARGET_REACHED);
    }
    double margin = Math.max(value.upper() - value.estimate(), progress.overfit());
    double excess = margin / ((1 - target) / 4 * value.estimate());
    if (size >= FEWEST_DRAWS && excess <= 1) {
      return new Step.Stop(StopReason.CONVERGED);
    }
    if (size >= Grid.LARGEST / 64 && excess * excess * size > Grid.LARGEST) {
      return new Step.Stop(StopReason.SAMPLE_LIMIT);
    }
    double next = size * (excess > 2 ? 4.0 : 2.0);
    return new Step.Draw(next, 2 * next);
  }

  private Split climb(List<Pick> seeds, long size) {
    Map<Integer, Split> tried = new HashMap<>();
    IntFunction<Split> split =
        count ->
            tried.computeIfAbsent(
                Math.max(1, Math.min(count, seeds.size())), own -> split(seeds, own, size));
    stride = Math.max(stride / 2, 1 + seeds.size() / FINEST_STRIDE);
    Split best = split.apply(kept);
    for (int step : new int[] {stride, -stride}) {
      while (split.apply(best.seeds() + step).value() > best.value()) {
        best = split.apply(best.seeds() + step);
      }
    }
    kept = best.seeds();
    return best;
  }

  /** Boosts are estimated on other samples than chose them, or many boosts would look best. */
  private Split split(List<Pick> seeds, int count, long size) {
    double value = seeds.subList(0, count).stream().mapToDouble(Pick::gain).sum();
    if (boostsBeside(count) == 0) {
      return new Split(count, List.of(), value);
    }
    try (BoostSearch search = boosting(seeds, count)) {
      if (!search.canGain()) {
        return new Split(count, List.of(), value);
      }
      List<Pick> boosts = search.greedy(size);
      return new Split(count, boosts, value + search.estimate(boosts, size));
    }
  }

  private Answer score(List<Pick> seeds, Split split, Check check) {
    int[] order = seeds.stream().mapToInt(Pick::node).toArray();
    long[] hits = Prefixes.hits(check, corrected, order, split.seeds());
    double risk = check.risk() / INTERVALS;
    LongFunction<Interval> interval =
        count -> Binomial.interval(count, check.size(), risk).times(corrected.scale());
    Interval all = interval.apply(hits[order.length]);
    if (!split.boosts().isEmpty()) {
      Interval gain;
      try (BoostSearch search = boosting(seeds, split.seeds())) {
        gain = search.gain(split.boosts(), check, risk);
      }
      boolean keepsAll = split.seeds() == order.length;
      if (keepsAll
          || gain.lower() > interval.apply(hits[order.length] - hits[split.seeds()]).upper()) {
        Interval base = interval.apply(hits[split.seeds()]);
        List<Pick> picks = new ArrayList<>(seeds.subList(0, split.seeds()));
        picks.addAll(split.boosts());
        return describe(Answer.of(picks, sum(base, gain)), all.estimate());
      }
    }
    return describe(Answer.of(seeds, all), all.estimate());
  }

  private Interval sum(Interval base, Interval gain) {
    return new Interval(
        Math.min(base.estimate() + gain.estimate(), corrected.scale()),
        Math.min(base.lower() + gain.lower(), corrected.scale()),
        Math.min(base.upper() + gain.upper(), corrected.scale()));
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

  private BoostSearch boosting(List<Pick> seeds, int count) {
    NodeSet prefix = NodeSet.of(seeds.stream().limit(count).mapToInt(Pick::node).toArray());
    return new BoostSearch(
        run, graph, rumor.infected(), prefix, boost, barred, boostsBeside(count));
  }

  private CoverageSearch search(int k) {
    return CoverageSearch.of(run, graph, corrected, Constraint.budget(k, barred));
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
}
