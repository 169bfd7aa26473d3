package dev.grapevine.tlrm;

import dev.grapevine.tlrm.choice.Campaign;
import dev.grapevine.tlrm.choice.Choice;
import dev.grapevine.tlrm.choice.Evidence;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.Plan;
import dev.grapevine.tlrm.choice.Stakes;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * FWS-RM and its sandwich (Algorithms 3 and 4): Fair-Greedy as coverage, once on the lower sets and
 * once on the upper sets. The true objective picks between the two. With alpha 0 this is WSRM.
 */
record FwsRm(Greedy greedy, double alpha) implements Choice.Maker {
  @Override
  public Choice choose(Evidence evidence) {
    Choice lowerSide = choose(evidence, Side.LOWER);
    Choice upperSide = choose(evidence, Side.UPPER);
    Plan fairest = lowerSide.fairest().orFairer(upperSide.fairest());
    Plan one = lowerSide.chosen();
    Plan other = upperSide.chosen();
    boolean bothFair = Math.min(one.worst(), other.worst()) >= alpha * fairest.worst();
    return new Choice(
        bothFair ? one.orBetter(other) : one.orFairer(other),
        lowerSide.plain().orBetter(upperSide.plain()),
        fairest,
        Optional.of(other));
  }

  /** Measures seeds that were chosen some other way against plain greedy and Saturate. */
  static Choice measure(Greedy greedy, Evidence evidence, int[] seeds) {
    Plan chosen = evidence.score(seeds);
    if (evidence.stakes().watched().length == 0) {
      return new Choice(chosen, chosen, chosen);
    }
    Choice yardsticks = new FwsRm(greedy, 0).choose(evidence, Side.LOWER);
    return new Choice(chosen, yardsticks.plain(), yardsticks.fairest());
  }

  private Choice choose(Evidence evidence, Side side) {
    Stakes stakes = evidence.stakes();
    Plan plain = evidence.score(evidence.sandwich().seeds(side));
    if (!stakes.canTellFairness()) {
      return new Choice(plain, plain, plain);
    }
    FairGreedy stages = new FairGreedy(greedy, stakes, () -> evidence.covering(side));
    Campaign saturated = evidence.swaps(side).raiseWorstShare(stages.saturate());
    Plan fairest = evidence.score(saturated.seeds());
    Plan chosen =
        alpha == 0
            ? plain
            : stages
                .lift(alpha * stages.worst(saturated))
                .map(lifted -> evidence.score(fill(lifted.seeds(), plain.seeds())))
                .orElse(fairest);
    return new Choice(chosen, plain, fairest);
  }

  /** Lines 21 to 27 of Algorithm 3: the rest of the budget follows plain greedy's order. */
  private int[] fill(int[] lifted, int[] plain) {
    return greedy
        .budget()
        .takeInOrder(IntStream.concat(Arrays.stream(lifted), Arrays.stream(plain)));
  }
}
