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
import dev.grapevine.rcm.model.Infection;
import dev.grapevine.rcm.model.Options;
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

  /** A target that is still in doubt at this many samples, or entries, is given up. */
  private static final long MOST_DRAWS = 1 << 23;

  private static final long MOST_ENTRIES = 1 << 26;

  private final Problem problem;
  private final Run run;
  private final Graph graph;
  private final NodeSet infected;
  private final NodeSet barred;
  private final Influence corrected;
  private final Goal goal;
  private final CertainCover certain;
  private final PrefixPool samples;
  private final MaxCoverage greedy;

  /** No smaller set meets the goal. */
  private int fewest = 1;

  /**
   * By how many seeds the dual falls short of greedy at the same margin. Samples do not close it.
   */
  private int dualGap;

  private MinSeeds(Problem problem, Run run, Infection rumor, Goal goal, CertainCover certain) {
    this.problem = problem;
    this.run = run;
    this.goal = goal;
    graph = problem.graph();
    infected = rumor.infected();
    barred = rumor.barred(problem);
    corrected = rumor.corrected();
    this.certain = certain;
    greedy = coverage(graph.nodeCount());
    samples = new PrefixPool(run, corrected, 1 - problem.targetRatio().orElse(0.9), this::neededOn);
  }

  /**
   * Solves it with the problem's algorithm.
   *
   * @throws InputException if even all allowed nodes together are proved to miss the goal
   */
  public static Answer solve(Problem problem, Run run, Infection rumor) {
    if (rumor.barred(problem).size() == problem.graph().nodeCount()) {
      throw InputException.infeasible(Common.EXCLUDE, "no node can be chosen; exclude fewer");
    }
    double fraction = problem.get(Options.FRACTION);
    Goal goal = new Goal(fraction, rumor.infected().size());
    run.fallback(
        new CertainPrefix(problem.graph(), rumor.infected(), rumor.barred(problem), goal)
            .fallback());
    CertainCover certain =
        CertainCover.of(run, problem.graph(), rumor.infected(), rumor.barred(problem));
    if (fraction == 1) {
      return everyone(problem.graph(), goal, certain);
    }
    MinSeeds search = new MinSeeds(problem, run, rumor, goal, certain);
    return problem.algorithm().equals("mss")
        ? Anytime.solve(problem, run, search::meetOnSamples, search.paperRule())
        : Anytime.solve(problem, run, search::meetWithProof, search.autoRule());
  }

  private int[] neededOn(Pool pilot) {
    List<Pick> order = greedy.picks(pilot);
    return nodes(
        order.subList(0, shortest(order, hits -> hits >= goal.fraction() * pilot.draws())));
  }

  private static Answer everyone(Graph graph, Goal goal, CertainCover certain) {
    if (certain.missed() >= 0) {
      throw InputException.infeasible(
          Options.FRACTION,
          "no allowed seed is sure to correct node '%s'; lower --fraction, or exclude fewer nodes",
          graph.names().name(certain.missed()));
    }
    return goal.answer(certain.seeds(), Interval.exactly(goal.infected()), certain.fewest());
  }

  private Candidate meetOnSamples(Round round) {
    List<Pick> order = greedyOrder(round);
    List<Pick> picks = order.subList(0, shortest(order, value -> value >= goal.nodes()));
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
  private List<Pick> greedyOrder(Round whole) {
    Round round = samples.share(whole);
    double scale = corrected.scale();
    Cover cover;
    do {
      cover = samples.cover(greedy, round.size());
    } while (samples.shedsSentinels(surelyEnough(cover, round)));
    if (round.bound(cover.bound(), scale).upper() < goal.nodes()) {
      throw InputException.infeasible(
          Options.FRACTION,
          "all allowed seeds together correct about %.1f%% of the infected; lower --fraction, or"
              + " exclude fewer nodes",
          100.0 * cover.hit() / round.size());
    }
    List<Pick> order = Prefixes.scaled(cover.picks(), scale / round.size());
    int notRuledOut =
        shortest(
            order,
            value -> round.bound(value / scale * round.size(), scale).upper() >= goal.nodes());
    // The dual is nearly tight, so the answer lies just below what greedy needs.
    int greedyNeeds = notRuledOut;
    int least = Math.max(fewest, samples.sentinels().length);
    for (long stride = 1L + notRuledOut / 64; least < notRuledOut; stride *= 2) {
      int k = (int) Math.max(notRuledOut - stride, (least + notRuledOut - 1) / 2);
      if (round.bound(samples.cover(coverage(k), round.size()).bound(), scale).upper()
          < goal.nodes()) {
        fewest = k + 1;
        least = fewest;
      } else {
        notRuledOut = k;
      }
      stride = Math.min(stride, notRuledOut);
    }
    dualGap = greedyNeeds - fewest;
    return order;
  }

  /** How many of greedy's seeds meet the goal with three standard errors to spare. */
  private int surelyEnough(Cover cover, Round round) {
    double hits = goal.fraction() * round.size();
    double spare = 3 * Math.sqrt(hits * (1 - goal.fraction()));
    return shortest(cover.picks(), count -> count >= hits + spare);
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
      if (length < first
          || (!isLast && sure < goal.nodes() && hits[length] < goal.fraction() * check.size())) {
        continue;
      }
      // These shares of the risk sum to less than 1, and favor the likely lengths.
      double place = length - first + 1;
      Interval sampled =
          Binomial.interval(hits[length], check.size(), check.risk() / (place * (place + 1)))
              .times(corrected.scale());
      if (isLast || Math.max(sampled.lower(), sure) >= goal.nodes()) {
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
    return goal.answer(picks, objective, fewest);
  }

  /**
   * Stops once the fewest possible are the target's part of the seeds. A margin that is tiny in
   * nodes may still be worth many seeds, so only the dual's own gap puts the target out of reach.
   */
  private StoppingRule autoRule() {
    double target = StoppingRule.targetRatio(problem);
    return progress -> {
      Answer answer = progress.answer();
      int seeds = answer.selection().size();
      long size = progress.chooseSize();
      if (size >= FEWEST_DRAWS
          && answer.objective().lower() >= goal.nodes()
          && fewest >= target * seeds) {
        return new Step.Stop(StopReason.TARGET_REACHED);
      }
      Interval value = answer.objective();
      double margin =
          Math.max(value.upper() - value.estimate(), total(answer.selection()) - value.estimate());
      if (size >= FEWEST_DRAWS && margin < (1 - target) / 20 * goal.nodes()) {
        if (dualGap > (1 - target) * seeds) {
          return new Step.Stop(StopReason.CONVERGED);
        }
        if (size >= MOST_DRAWS || samples.entries() >= MOST_ENTRIES) {
          return new Step.Stop(StopReason.SAMPLE_LIMIT);
        }
      }
      double next = size * (fewest < target * target * seeds ? 4.0 : 2.0);
      return new Step.Draw(next, next);
    };
  }

  /** Algorithm 5's number of samples, reached in steps so that answers stream. */
  private StoppingRule paperRule() {
    double epsilon = StoppingRule.epsilon(problem, 1);
    double upsilon = 4 * (Math.E - 2) * Math.log(2 / problem.delta()) / (epsilon * epsilon);
    double needed = Math.max((1 + (1 + epsilon) * upsilon) / goal.fraction(), FEWEST_DRAWS);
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
