package dev.grapevine.rcm.seeds;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.model.CertainReach;
import dev.grapevine.rcm.model.Options;
import dev.grapevine.rcm.model.Rumor;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The problem {@code min-seeds}: the fewest seeds that correct a fraction of the infected.
 *
 * <p>{@code auto} orders seeds by greedy, and answers with the shortest prefix whose lower bound on
 * fresh samples meets the goal; the prefixes share the check's risk. The smallest set that meets
 * the goal is fixed before any sample is drawn, so one bound on its hits proves too few every k
 * whose dual bound is lower. {@code mss} is Algorithm 5 of Zhang, Yang and Du (2021), whose set
 * meets the goal only on the samples that chose it.
 */
public final class MinSeeds {
  private static final long FEWEST_DRAWS = 1 << 13;
  private static final long PILOT_DRAWS = 1 << 10;
  private static final int SMALL_SAMPLE = 64;
  private static final int MOST_SENTINELS = 4;
  private static final int SEEDS_PER_SENTINEL = 16;

  /** Forgives the rounding in a goal such as 0.7 times 10. */
  private static final double ROUNDING = 1e-12;

  private final Problem problem;
  private final Run run;
  private final Graph graph;
  private final NodeSet infected;
  private final NodeSet barred;
  private final Influence corrected;
  private final double fraction;
  private final double goal;
  private final CertainCover certain;
  private final int[] sentinels;
  private final Pool pool;
  private final MaxCoverage greedy;

  /** No smaller set meets the goal. */
  private int fewest = 1;

  private MinSeeds(Problem problem, Run run, Rumor rumor, double fraction) {
    this.problem = problem;
    this.run = run;
    this.fraction = fraction;
    graph = problem.graph();
    infected = rumor.infected();
    barred = rumor.barred(problem);
    corrected = rumor.corrected();
    goal = fraction * infected.size() * (1 - ROUNDING);
    certain = CertainCover.of(run, graph, infected, barred);
    sentinels = fraction < 1 ? sentinels() : new int[0];
    pool = run.pool(corrected.sets(NodeSet.of(sentinels)), "choose");
    greedy = coverage(graph.nodeCount());
  }

  /**
   * Solves it with the problem's algorithm.
   *
   * @throws InputException if even all allowed nodes together are proved to miss the goal
   */
  public static Answer solve(Problem problem, Run run, Rumor rumor) {
    if (rumor.barred(problem).size() == problem.graph().nodeCount()) {
      throw InputException.infeasible(Common.EXCLUDE, "no node can be chosen; exclude fewer");
    }
    double fraction = problem.get(Options.FRACTION);
    MinSeeds search = new MinSeeds(problem, run, rumor, fraction);
    if (fraction == 1) {
      return search.everyone();
    }
    return problem.algorithm().equals("mss")
        ? Anytime.solve(problem, run, search::meetOnSamples, search.paperRule())
        : Anytime.solve(problem, run, search::meetWithProof, search.autoRule());
  }

  /**
   * Greedy's first seeds on a pilot, at which large samples may end. Each can lower {@link #fewest}
   * by one, so there are some only where many seeds are needed.
   */
  private int[] sentinels() {
    try (Pool pilot = run.pool(corrected.sets(NodeSet.EMPTY), "pilot").growTo(PILOT_DRAWS)) {
      long entries = pilot.blocks().stream().mapToLong(block -> block.values().length).sum();
      if (entries <= SMALL_SAMPLE * PILOT_DRAWS) {
        return new int[0];
      }
      List<Pick> order = coverage(graph.nodeCount()).cover(pilot).picks();
      int needed = shortest(order, hits -> hits >= fraction * PILOT_DRAWS);
      return nodes(order.subList(0, Math.min(MOST_SENTINELS, needed / SEEDS_PER_SENTINEL)));
    }
  }

  private Answer everyone() {
    if (certain.missed() >= 0) {
      throw InputException.infeasible(
          Options.FRACTION,
          "no allowed seed is sure to correct node '%s'; lower --fraction, or exclude fewer nodes",
          graph.names().name(certain.missed()));
    }
    fewest = certain.fewest();
    return answer(certain.seeds(), Interval.exactly(infected.size()));
  }

  private Candidate meetOnSamples(Round round) {
    List<Pick> order = greedyOrder(round);
    List<Pick> picks = order.subList(0, shortest(order, value -> value >= goal));
    Sampler hits = corrected.hits(NodeSet.of(nodes(picks)));
    return new Candidate(
        picks,
        total(picks),
        Optional.empty(),
        check -> answer(picks, check.interval(check.tally(hits, 1)[0], corrected.scale())));
  }

  private Candidate meetWithProof(Round round) {
    List<Pick> order = completed(greedyOrder(round));
    return new Candidate(order, total(order), Optional.empty(), check -> proved(order, check));
  }

  /** Greedy's seeds until they hit every sample. On the way it raises {@link #fewest}. */
  private List<Pick> greedyOrder(Round round) {
    double scale = corrected.scale();
    Cover cover = greedy.cover(pool.growTo(round.size()), sentinels);
    if (round.bound(cover.bound(), scale).upper() < goal) {
      throw InputException.infeasible(
          Options.FRACTION,
          "all allowed seeds together correct about %.3g of the infected; lower --fraction, or"
              + " exclude fewer nodes",
          (double) cover.hit() / round.size());
    }
    List<Pick> order = Prefixes.scaled(cover.picks(), scale / round.size());
    int notRuledOut =
        shortest(order, value -> round.bound(value / scale * round.size(), scale).upper() >= goal);
    // The dual is nearly tight, so the answer lies just below what greedy needs.
    int least = Math.max(fewest, sentinels.length);
    for (long stride = 1L + notRuledOut / 64; least < notRuledOut; stride *= 2) {
      int k = (int) Math.max(notRuledOut - stride, (least + notRuledOut - 1) / 2);
      if (round.bound(coverage(k).cover(pool, sentinels).bound(), scale).upper() < goal) {
        fewest = k + 1;
        least = fewest;
      } else {
        notRuledOut = k;
      }
      stride = Math.min(stride, notRuledOut);
    }
    return order;
  }

  /** Extends an order until nothing could add to it, so that even a small check finds a prefix. */
  private List<Pick> completed(List<Pick> order) {
    IntStream rest =
        certain.missed() < 0
            ? IntStream.of(nodes(certain.seeds()))
            : IntStream.range(0, graph.nodeCount()).filter(node -> !barred.contains(node));
    NodeSet chosen = NodeSet.of(nodes(order));
    return Stream.concat(
            order.stream(),
            rest.filter(node -> !chosen.contains(node)).mapToObj(node -> Pick.seed(node, 0)))
        .toList();
  }

  /** The shortest prefix that is proved to meet the goal, or else the whole order. */
  private Answer proved(List<Pick> order, Check check) {
    int[] nodes = nodes(order);
    int first = Math.min(fewest, nodes.length);
    long[] hits = Prefixes.hits(check, corrected, nodes, first);
    CertainReach reach = new CertainReach(graph, run::checkpoint);
    int sure = 0;
    for (int length = 1; ; length++) {
      sure += reach.add(nodes[length - 1], infected);
      boolean isLast = length == nodes.length;
      if (length < first || (!isLast && sure < goal && hits[length] < fraction * check.size())) {
        continue;
      }
      // These shares of the risk sum to less than 1, and favor the likely lengths.
      double place = length - first + 1;
      Interval sampled =
          Binomial.interval(hits[length], check.size(), check.risk() / (place * (place + 1)))
              .times(corrected.scale());
      if (isLast || Math.max(sampled.lower(), sure) >= goal) {
        return answer(
            order.subList(0, length),
            new Interval(
                Math.max(sampled.estimate(), sure),
                Math.max(sampled.lower(), sure),
                Math.max(sampled.upper(), sure)));
      }
    }
  }

  private Answer answer(List<Pick> picks, Interval objective) {
    Answer answer =
        Answer.of(picks, objective)
            .withMetric("goal", fraction * infected.size())
            .withMetric("fewestPossible", fewest);
    return objective.lower() >= goal
        ? answer
        : answer.withNote("These seeds are not proved to meet the goal.");
  }

  /** Stops once the fewest possible are the target's part of the seeds, or margins are tiny. */
  private StoppingRule autoRule() {
    double target = StoppingRule.targetRatio(problem);
    return progress -> {
      Answer answer = progress.answer();
      int seeds = answer.selection().size();
      long size = progress.chooseSize();
      if (size >= FEWEST_DRAWS && answer.objective().lower() >= goal && fewest >= target * seeds) {
        return new Step.Stop(StopReason.TARGET_REACHED);
      }
      Interval value = answer.objective();
      double margin =
          Math.max(value.upper() - value.estimate(), total(answer.selection()) - value.estimate());
      if (size >= FEWEST_DRAWS && margin < (1 - target) / 20 * goal) {
        return new Step.Stop(StopReason.CONVERGED);
      }
      double next = size * (fewest < target * target * seeds ? 4.0 : 2.0);
      return new Step.Draw(next, next);
    };
  }

  /** Algorithm 5's number of samples, reached in steps so that answers stream. */
  private StoppingRule paperRule() {
    double epsilon = StoppingRule.epsilon(problem, 1);
    double upsilon = 4 * (Math.E - 2) * Math.log(2 / problem.delta()) / (epsilon * epsilon);
    double needed = Math.max((1 + (1 + epsilon) * upsilon) / fraction, FEWEST_DRAWS);
    return progress -> {
      double next = Math.min(4.0 * progress.chooseSize(), needed);
      return progress.chooseSize() >= needed
          ? new Step.Stop(StopReason.COMPLETED)
          : new Step.Draw(next, next);
    };
  }

  private MaxCoverage coverage(int k) {
    return new MaxCoverage(run, graph.nodeCount(), Constraint.budget(k, barred));
  }

  /** The length of the shortest prefix whose gains pass a test, or else of the whole order. */
  private int shortest(List<Pick> order, DoublePredicate isEnough) {
    int length = 0;
    for (double value = 0; length < order.size() && !isEnough.test(value); length++) {
      run.checkpoint();
      value += order.get(length).gain();
    }
    return length;
  }

  private static double total(List<Pick> picks) {
    return picks.stream().mapToDouble(Pick::gain).sum();
  }

  private static int[] nodes(List<Pick> picks) {
    return picks.stream().mapToInt(Pick::node).toArray();
  }
}
