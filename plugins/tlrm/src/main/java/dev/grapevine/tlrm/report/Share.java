package dev.grapevine.tlrm.report;

/**
 * An estimate of how one group fares.
 *
 * @param loss its expected loss with no campaign, which is 0 if the rumor was never seen there
 * @param avoided the part of that which is avoided, and 0 if that is not known
 * @param margin about two standard errors of that part
 */
public record Share(double loss, double avoided, double margin) {
  /** From reached roots, with Agresti and Coull's margin, which does not vanish at 0 or 1. */
  static Share counted(double loss, long saved, long reached) {
    if (reached == 0) {
      return unseen();
    }
    double centered = (saved + 2.0) / (reached + 4);
    return new Share(
        loss, (double) saved / reached, 2 * Math.sqrt(centered * (1 - centered) / (reached + 4)));
  }

  public static Share unseen() {
    return new Share(0, 0, 1);
  }
}
