package dev.grapevine.tlrm;

import dev.grapevine.tlrm.choice.Aim;
import dev.grapevine.tlrm.choice.Choice;
import dev.grapevine.tlrm.choice.Evidence;
import dev.grapevine.tlrm.choice.Plan;
import dev.grapevine.tlrm.fairness.FairnessCertificate;

/**
 * Buys room for the proof of fairness where that is cheap. A selection that only just meets the
 * goal cannot be proved to, as the bounds lie below its worst share and above the best one.
 *
 * @param slack the part of the objective that {@link Auto} does not think worth a search
 */
record ProofRoom(FairnessCertificate fairness, double alpha, double slack) {
  /** A proof needs shares this part above alpha times the bound on the best worst share. */
  private static final double ROOM = 0.1;

  /** The charges for a shortfall that are tried, until the price is low enough. */
  private static final double[] CHARGES = {0.2, 0.05};

  /** The part of the slack that the room may cost. */
  private static final double PRICE = 0.1;

  Choice widen(Evidence evidence, Choice choice) {
    double needed = alpha * fairness.forecastUpper(evidence);
    double[] goals = evidence.stakes().forWatched(0);
    for (int group : evidence.stakes().watched()) {
      goals[group] = needed * (1 + ROOM) + evidence.error(group, needed);
    }
    Plan chosen = choice.chosen();
    if (needed >= choice.fairest().worst() || Aim.meets(chosen.shares(), goals)) {
      return choice;
    }
    for (double charge : CHARGES) {
      Plan tried =
          evidence.score(evidence.swaps(Side.LOWER).towards(goals, charge, chosen.seeds()));
      // Room that falls short of a proof is worth no price.
      double price = tried.worst() > needed ? PRICE * slack : 0;
      if (tried.value() >= (1 - price) * chosen.value()) {
        return new Choice(chosen.orFairer(tried), choice.plain(), choice.fairest().orFairer(tried));
      }
    }
    return choice;
  }
}
