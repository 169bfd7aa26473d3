package dev.grapevine.tlrm.report;

import dev.grapevine.engine.bounds.Moments;

/**
 * An estimate of how one group fares.
 *
 * @param loss its expected loss with no campaign, which is 0 if the rumor was never seen there
 * @param avoided the part of that which is avoided, and 0 if that is not known
 * @param margin about two standard errors of that part
 */
public record Share(double loss, double avoided, double margin) {
  /**
   * From victims, with Agresti and Coull's margin, which does not vanish at 0 or 1.
   *
   * @param rate how many victims the draws give for each unit of loss
   */
  static Share counted(double rate, long saved, long reached) {
    if (reached == 0) {
      return unseen();
    }
    double centered = (saved + 2.0) / (reached + 4);
    return new Share(
        reached / rate,
        (double) saved / reached,
        2 * Math.sqrt(centered * (1 - centered) / (reached + 4)));
  }

  /** From whole worlds: a ratio of means, with its standard error by the delta method. */
  public static Share simulated(Moments threatened, Moments saved, Moments lost) {
    if (threatened.sum() == 0) {
      return unseen();
    }
    double part = saved.sum() / threatened.sum();
    // The sum of (saved - part * threatened)², where threatened is saved + lost.
    double residual =
        (1 - part) * saved.sumOfSquares()
            + part * lost.sumOfSquares()
            - part * (1 - part) * threatened.sumOfSquares();
    return new Share(
        threatened.mean(), part, 2 * Math.sqrt(Math.max(residual, 0)) / threatened.sum());
  }

  public static Share unseen() {
    return new Share(0, 0, 1);
  }

  /** The same group under a campaign that avoids this much of its loss. */
  public Share avoiding(double amount) {
    return loss == 0 ? this : new Share(loss, Math.max(0, amount / loss), margin);
  }
}
