package dev.grapevine.fbim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.testkit.Instance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SelectionPropertiesTest {
  private static final FbimSolver SOLVER = new FbimSolver();

  @Property(tries = 40, seed = "7")
  void everyAnswerMeetsEveryQuota(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int nodes = random.nextInt(6, 1 << random.nextInt(4, 13));
    RandomQuotas quotas = RandomQuotas.draw(random, nodes);
    Instance instance =
        quotas
            .on(Instance.random(seed, nodes, random.nextInt(1, 3 * nodes)))
            .with("model", random.nextBoolean() ? "ic" : "lt");
    for (String algorithm : List.of("auto", "fbim1", "fbim2", "fbim3")) {
      Problem.Builder problem = instance.problem(SOLVER).algorithm(algorithm).epsilon(0.3);
      List<Answer> answers = new ArrayList<>();
      answers.add(Execution.of(SOLVER, problem.build()).listener(answers::add).build().solve());
      answers.add(Execution.of(SOLVER, problem.build()).timeLimit(Duration.ZERO).build().solve());
      for (Answer answer : answers) {
        assertThat(quotas.admits(nodes(answer.selection())))
            .as("%s: %s", algorithm, answer)
            .isTrue();
      }
    }
  }

  /** The pool grows between calls, so that the shortlist leaves nodes out. */
  @Property(tries = 300, seed = "11")
  void greedyAndTheDualAgreeWithEnumeration(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int nodes = random.nextInt(6, 13);
    RandomQuotas quotas = RandomQuotas.draw(random, nodes);
    Problem problem =
        quotas
            .on(Instance.random(seed, nodes, random.nextInt(1, 4 * nodes)))
            .problem(SOLVER)
            .build();
    Run run = Execution.of(SOLVER, problem).randomSeed(seed).build();
    Constraint constraint = Quotas.of(problem, run).constraint(problem, run);
    double[] weights = random.doubles(nodes).map(value -> Math.pow(value, 4)).toArray();
    Pool pool =
        run.pool(new Influence(Diffusion.IC, Roots.weighted(weights)).sets(NodeSet.EMPTY), "test");
    MaxCoverage coverage = new MaxCoverage(run, nodes, constraint);
    for (int size : new int[] {16, 128, 640, 2048}) {
      Cover cover = coverage.cover(pool.growTo(size));
      int[] hits = hitsOfEverySet(pool, nodes);
      int best =
          IntStream.range(0, hits.length)
              .filter(set -> quotas.admits(members(set)))
              .map(set -> hits[set])
              .max()
              .orElseThrow();

      assertThat(quotas.admits(nodes(cover.picks()))).isTrue();
      assertThat(cover.bound()).isGreaterThanOrEqualTo(best);
      int chosen = 0;
      for (Pick pick : cover.picks()) {
        assertThat(pick.gain())
            .isEqualTo(hits[chosen | 1 << pick.node()] - hits[chosen])
            .isEqualTo(bestGain(quotas, hits, chosen));
        chosen |= 1 << pick.node();
      }
      assertThat(bestGain(quotas, hits, chosen)).isZero();
      assertThat(cover.hit()).isEqualTo(hits[chosen]);

      for (double epsilon : new double[] {1e-12, 0.1, 0.45}) {
        int[] seeds = ThresholdGreedy.choose(run, pool, nodes, constraint, epsilon);
        assertThat(quotas.admits(seeds)).isTrue();
        assertThat((double) hits[Arrays.stream(seeds).map(node -> 1 << node).sum()])
            .isGreaterThanOrEqualTo((0.5 - epsilon) * best);
      }
    }
  }

  private static int bestGain(RandomQuotas quotas, int[] hits, int chosen) {
    return IntStream.range(0, quotas.groupOf().length)
        .map(node -> chosen | 1 << node)
        .filter(set -> quotas.isExtendable(members(set)))
        .map(set -> hits[set] - hits[chosen])
        .max()
        .orElse(0);
  }

  private static int[] hitsOfEverySet(Pool pool, int nodes) {
    int[] within = new int[1 << nodes];
    for (SampleBlock block : pool.blocks()) {
      for (int sample = 0; sample < block.size(); sample++) {
        within[
            Arrays.stream(block.values(), block.begin(sample), block.end(sample))
                .map(node -> 1 << node)
                .sum()]++;
      }
    }
    for (int node = 0; node < nodes; node++) {
      for (int set = 0; set < within.length; set++) {
        within[set] += (set >> node & 1) == 0 ? 0 : within[set ^ 1 << node];
      }
    }
    int all = within.length - 1;
    return IntStream.rangeClosed(0, all).map(set -> within[all] - within[all ^ set]).toArray();
  }

  private static int[] members(int set) {
    return BitSet.valueOf(new long[] {set}).stream().toArray();
  }

  private static int[] nodes(List<Pick> picks) {
    return picks.stream().mapToInt(Pick::node).toArray();
  }
}
