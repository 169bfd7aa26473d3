package org.example.deadline;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.SolverContract;
import dev.grapevine.testkit.Worlds;
import java.util.Arrays;
import java.util.List;

class DeadlineContractTest extends SolverContract {
  /** The best seed is "hub" in one step, and "a" in three. */
  private static final Instance STAR_AND_CHAIN =
      Instance.of("hub x 0.6", "hub y 0.6", "a b 0.9", "b c 0.9", "c d 0.9", "d e 0.9");

  @Override
  protected Solver solver() {
    return new DeadlineSolver();
  }

  @Override
  protected List<ExactCase> cases() {
    return List.of(
        exact("star and chain", STAR_AND_CHAIN, 1, 1),
        exact("star and chain", STAR_AND_CHAIN, 1, 3),
        exact("random", Instance.random(1, 7, 11), 2, 0),
        exact("random", Instance.random(1, 7, 11), 2, 2));
  }

  @Override
  protected List<ExactCase> casesOfAnySize() {
    return List.of(exact("star and chain", STAR_AND_CHAIN, STAR_AND_CHAIN.graph().nodeCount(), 1));
  }

  /** Scores every set of at most k seeds in every world of live arcs. */
  private static ExactCase exact(String name, Instance instance, int k, int steps) {
    return ExactCase.enumerate(
        name + ", steps " + steps,
        instance.with("k", k).with("steps", steps),
        Pick.SEED,
        k,
        seeds -> Arrays.stream(Worlds.reach(instance.graph(), Diffusion.IC, seeds, steps)).sum());
  }
}
