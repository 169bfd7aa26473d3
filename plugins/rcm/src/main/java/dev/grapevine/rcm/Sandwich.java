package dev.grapevine.rcm;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.coverage.OpimRule;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.rcm.model.Campaign;
import java.util.Arrays;
import java.util.List;

/**
 * The sandwich approximation (Algorithms 3 and 4 of Zhang, Yang and Du, 2021). The gain lies
 * between two coverage functions: below it, that of the nodes which win a graph on their own (Φ),
 * and above it, that of all its labels (Ψ). Greedy runs on each until OPIM-C's test proves 1 - 1/e
 * - epsilon for that function. The answer is the best of those two sets and of the k nodes that are
 * in most Ψ, so its ratio depends on how near the two functions are to the gain.
 */
final class Sandwich {
  /** The paper's rule does not stop before this, so that a toy problem gets its obvious answer. */
  private static final long FEWEST_DRAWS = 1 << 13;

  private final Problem problem;
  private final Run run;
  private final PrrSampler sampler;
  private final double scale;
  private final Pool graphs;
  private final Constraint budget;
  private final int nodeCount;
  private final Side lower;
  private final Side upper;

  Sandwich(Problem problem, Run run, Campaign campaign, Roots roots, Constraint budget) {
    this.problem = problem;
    this.run = run;
    sampler = new PrrSampler(campaign, roots, NodeSet.EMPTY);
    scale = roots.total();
    graphs = run.pool(sampler, "boost/choose");
    this.budget = budget;
    nodeCount = problem.graph().nodeCount();
    lower = new Side(true);
    upper = new Side(false);
  }

  /** Offers the paper's three selections, on a pool of the round's size, and adds its ratio. */
  Candidate choose(Round round, BoostSearch search) {
    List<int[]> selections = List.of(lower.choose(round), upper.choose(round), mostFrequent());
    return search
        .offer(round, selections)
        .describedBy(new SandwichRatio(sampler, upper.nodes)::addTo);
  }

  /** Algorithm 3's rule: double two pools until both sides pass, or up to equation 4's cap. */
  StoppingRule rule() {
    Pool second = run.pool(sampler, "boost/second");
    List<Test> tests = List.of(new Test(lower, second), new Test(upper, second));
    double cap = cap();
    return progress -> {
      long size = progress.chooseSize();
      if (size >= FEWEST_DRAWS) {
        tests.forEach(test -> test.run(size));
        if (lower.isFinal && upper.isFinal) {
          return new Step.Stop(StopReason.COMPLETED);
        }
        if (size >= cap) {
          return new Step.Stop(StopReason.SAMPLE_LIMIT);
        }
      }
      return new Step.Draw(2.0 * size, 2.0 * size);
    };
  }

  /** Equation 4, but for a gain of 1: the paper's k is no lower bound on the gain. */
  private double cap() {
    double ratio = StoppingRule.greedyRatio();
    double logRisk = Math.log(6 / problem.delta());
    double logSets = budget.k() * (1 + Math.log((double) nodeCount / budget.k()));
    double root = ratio * Math.sqrt(logRisk) + Math.sqrt(ratio * (logSets + logRisk));
    return 2 * scale * Math.pow(root / StoppingRule.epsilon(problem, ratio), 2);
  }

  private int[] mostFrequent() {
    int[] counts = new int[nodeCount];
    for (SampleBlock block : upper.sets.blocks()) {
      run.checkpoint();
      for (int node : block.values()) {
        counts[node]++;
      }
    }
    return Arrays.stream(Baselines.byScore(problem.graph(), budget, node -> counts[node]))
        .filter(node -> counts[node] > 0)
        .toArray();
  }

  /** One of the two coverage functions, with greedy's set for it. */
  private final class Side {
    private final boolean criticalOnly;
    private final Pool sets;
    private final MaxCoverage coverage = new MaxCoverage(run, nodeCount, budget);
    private int[] nodes = {};
    private boolean isFinal;

    Side(boolean criticalOnly) {
      this.criticalOnly = criticalOnly;
      sets = setsOf(graphs);
    }

    int[] choose(Round round) {
      if (!isFinal) {
        nodes = coverage.picks(sets.growTo(round.size())).stream().mapToInt(Pick::node).toArray();
      }
      return nodes;
    }

    Pool setsOf(Pool graphs) {
      return PrrPools.labels(run, graphs, criticalOnly);
    }
  }

  /** OPIM-C's test of one side, on the second pool. */
  private final class Test {
    private final Side side;
    private final Pool sets;
    private final OpimRule rule;

    Test(Side side, Pool second) {
      this.side = side;
      sets = side.setsOf(second);
      rule = new OpimRule(problem, run, side.sets, budget, scale);
    }

    void run(long size) {
      if (!side.isFinal) {
        List<Pick> hits = MaxCoverage.gains(run, sets.growTo(size), nodeCount, side.nodes);
        side.isFinal = rule.isMet(side.nodes, hits.stream().mapToDouble(Pick::gain).sum());
      }
    }
  }
}
