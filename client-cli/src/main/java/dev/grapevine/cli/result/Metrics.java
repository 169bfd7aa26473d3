package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.Text;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Labels and units for metrics. One that is not known here is read from the words of its name. */
final class Metrics {
  private static final Map<String, String> LABELS =
      Map.ofEntries(
          Map.entry("spread", "nodes reached in all"),
          Map.entry("disparity", "gap between the best and the worst group, in nodes"),
          Map.entry("worstShare", "worst group's share"),
          Map.entry("worstShareLower", "worst group's share, proved at least"),
          Map.entry("bestWorstShare", "worst group's share in the fairest choice found"),
          Map.entry("bestWorstShareUpper", "worst group's share in any choice, proved at most"),
          Map.entry("fairnessScore", "fairness, against the fairest choice found"),
          Map.entry("certifiedFairness", "fairness against the fairest possible, proved at least"),
          Map.entry("priceOfFairness", "given up for fairness"),
          Map.entry("coverageRatio", "groups that have a seed and keep their quota"),
          Map.entry("brokenQuotas", "quotas broken"),
          Map.entry("seedsOnly", "result if the whole budget went to seeds"),
          Map.entry("standardError", "typical error of the average"),
          Map.entry("fewestPossible", "fewest nodes possible"),
          Map.entry("shareMargin", "give or take"),
          Map.entry("least", "quota from"),
          Map.entry("most", "quota to"));
  private static final Set<String> SHARES =
      Set.of("priceOfFairness", "fairnessScore", "certifiedFairness");
  private static final Pattern SHARE =
      Pattern.compile("(.* )?(share|ratio|fraction)( lower| upper| margin)?");

  private Metrics() {}

  static String label(String name) {
    return LABELS.getOrDefault(name, Text.words(name));
  }

  static boolean isShare(String name, double value) {
    return SHARES.contains(name)
        || (Math.abs(value) <= 1 && SHARE.matcher(Text.words(name)).matches());
  }

  /** A share is a percentage, and what is named as a bound is rounded outwards. */
  static String format(String name, double value) {
    boolean share = isShare(name, value);
    if (name.endsWith("Lower") || name.startsWith("certified")) {
      return share ? Text.percentAtLeast(value) : Text.lowerBound(value);
    }
    if (name.endsWith("Upper")) {
      return share ? Text.percentAtMost(value) : Text.upperBound(value);
    }
    return share ? Text.percent(value) : Text.number(value);
  }
}
