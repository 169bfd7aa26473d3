package dev.grapevine.tlrm.fairness;

import dev.grapevine.api.Run;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.choice.Choice;
import dev.grapevine.tlrm.choice.Evidence;
import dev.grapevine.tlrm.choice.Greedy;
import dev.grapevine.tlrm.choice.Sampling;
import dev.grapevine.tlrm.model.Exposure;
import dev.grapevine.tlrm.model.GroupDraws;
import dev.grapevine.tlrm.model.Strata;
import dev.grapevine.tlrm.report.Share;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Proves how near a selection's worst share is to the best that the budget allows.
 *
 * <p>Where some group is at risk, it takes a quarter of each round's and each check's risk. A round
 * gives an eighth to {@link BestWorstShare} on the choosing pool, and an eighth to the {@link
 * GroupLosses}. A check gives an eighth to the {@link ShareBounds}, and an eighth to {@link
 * BestWorstShare} on a fresh pool. The parts are the same whether or not they are used.
 */
public final class FairnessCertificate {
  private static final double RISK_PART = 1.0 / 8;

  /** A usual check adds this part of its victims for the groups, and this for a pool by the mix. */
  private static final double TOP_UP = 0.25;

  private static final double MIXED = 0.125;
  private static final double LARGE_CHECK = 1 << 15;

  /** A pool by the mix that is not this much larger than the last would add little. */
  private static final double MIXED_GROWTH = 2;

  /** A check that is to prove the goal may add this part of the victims of the choosing pools. */
  private static final double PROOF_EFFORT = 0.25;

  /** Beside small pools it may add this many times theirs, up to this number. */
  private static final double SMALL_PROOF_EFFORT = 3;

  private static final double SMALL_PROOF = 1 << 17;

  /** Shares look better on the samples that chose the seeds, by about so many standard errors. */
  private static final double OVERFIT = 1.5;

  private final GroupDraws groupDraws;
  private final Strata strata;
  private final int[] groups;
  private final boolean checksOnWorlds;
  private final GroupLosses losses;
  private final BestWorstShare best;
  private Exposure known;
  private Optional<GroupMix.Fit> mix = Optional.empty();

  /** A guess at the shares of the present selection. */
  private double[] shares;

  private double[] errors;
  private double[] lastHad;
  private double lastMixed;

  /** The level to which checks are to prove the worst share, or 0 until a proof is planned. */
  private double proofLevel;

  public FairnessCertificate(Run run, Sampling sampling, Constraint budget, Greedy greedy) {
    groupDraws = sampling.groupDraws();
    strata = sampling.scenario().strata();
    groups = strata.atRisk();
    checksOnWorlds = sampling.worlds().isPresent();
    losses = new GroupLosses(strata, sampling.outbreak());
    best = new BestWorstShare(run, sampling, budget, greedy, losses);
    known = Exposure.none(strata);
    shares = new double[strata.count()];
    errors = shares;
    lastHad = shares;
  }

  /** What is left of a round's or a check's risk for the objective. */
  public double rest(double risk) {
    return groups.length == 0 ? risk : risk * (1 - 2 * RISK_PART);
  }

  /** The bound on the best worst share. */
  public double upper() {
    return best.upper();
  }

  /** About what {@link #upper} will be after this round. */
  public double forecastUpper(Evidence evidence) {
    double byLoss = best.forecast(evidence.sandwich());
    return mix.map(
            fit -> Math.min(byLoss, best.forecast(fit.share(), evidence.exposure().victims())))
        .orElse(byLoss);
  }

  /**
   * Spends its part of a round's risk. It follows the round's {@link Outbreak#bound}.
   *
   * @param hit no feasible selection saves more victims of the main pool
   */
  public void observe(Round round, Evidence evidence, Choice choice, double hit) {
    known = evidence.exposure();
    if (groups.length == 0) {
      return;
    }
    Exposure main = evidence.sandwich().exposure();
    losses.observe(main, round.size(), RISK_PART * round.risk());
    best.observe(main, hit, RISK_PART * round.risk());
    mix = best.fit(evidence, choice.fairest().worst(), known.victims());
    guess(
        choice.chosen().shares(),
        group ->
            Margins.error(choice.chosen().shares()[group], Math.max(1, known.reached()[group])),
        OVERFIT);
  }

  /** Spends half of its part of a check's risk on {@link #upper}, and returns the other half. */
  public ShareBounds begin(Check check) {
    double victims = proofLevel > 0 ? mixedForProof() : MIXED * tapered(expected(check).victims());
    if (mix.isPresent() && victims >= MIXED_GROWTH * lastMixed) {
      lastMixed =
          best.draw(mix.get(), victims, known, affordable(check), RISK_PART * check.risk())
              ? victims
              : lastMixed;
    }
    return new ShareBounds(strata, losses, RISK_PART * check.risk());
  }

  /** The draws that a check adds for the groups. They follow from earlier samples alone. */
  public Optional<GroupDraws.Draws> topUp(Check check) {
    Exposure main = expected(check);
    lastHad = main.reached();
    VictimPlan plan = new VictimPlan(groups, shares, lastHad);
    double level =
        Math.max(
            plan.level(TOP_UP * tapered(main.victims())),
            Math.min(proofLevel, plan.level(proofVictims())));
    double usual = groupDraws.usual(main.victims());
    return groupDraws.topUp(
        group -> {
          double lacking = plan.lacking(group, level);
          // Fewer than it has anyway would hardly move its bound.
          return Math.max(usual - lastHad[group], lacking > lastHad[group] / 2 ? lacking : 0);
        },
        known,
        affordable(check));
  }

  /** Takes the present selection's shares from a check, which chose nothing. */
  public void learn(List<Share> checked) {
    guess(
        checked.stream().mapToDouble(Share::avoided).toArray(),
        group -> checked.get(group).margin() / 2,
        0);
  }

  /** Makes later checks larger if that is likely to prove the goal, and says whether it is. */
  public boolean planProof(double alpha) {
    double needed =
        alpha * mix.map(fit -> best.forecast(fit.share(), mixedForProof())).orElse(upper());
    double[] hoped = shares.clone();
    // The least of many estimates is too low.
    Arrays.stream(groups)
        .forEach(group -> hoped[group] = Math.min(1, shares[group] + errors[group] / 2));
    boolean likely =
        !checksOnWorlds && new VictimPlan(groups, hoped, lastHad).lacking(needed) <= proofVictims();
    proofLevel = likely ? needed : proofLevel;
    return likely;
  }

  /** A share that is higher than the worst may be so by luck, and is guessed lower. */
  private void guess(double[] estimates, IntToDoubleFunction error, double overfit) {
    errors = IntStream.range(0, estimates.length).mapToDouble(error).toArray();
    shares = estimates.clone();
    double worst = Arrays.stream(groups).mapToDouble(group -> estimates[group]).min().orElse(0);
    for (int group : groups) {
      shares[group] = Math.max(worst, estimates[group] - (1 + overfit) * errors[group]);
    }
  }

  /**
   * The margins of a large check are narrow anyway, so its extras grow only with the square root.
   */
  private static double tapered(double victims) {
    return Math.min(victims, Math.sqrt(victims * LARGE_CHECK));
  }

  private Exposure expected(Check check) {
    return known.scaledTo(groupDraws.byLoss(check.size()).rates());
  }

  private double affordable(Check check) {
    return Math.max(GroupDraws.affordable(check.size()), proofLevel > 0 ? proofVictims() : 0);
  }

  private double proofVictims() {
    return Math.max(
        PROOF_EFFORT * known.victims(),
        Math.min(SMALL_PROOF_EFFORT * known.victims(), SMALL_PROOF));
  }

  /** A victim with its cuts costs some times more than one that is only raced. */
  private double mixedForProof() {
    return proofVictims() / 4;
  }
}
