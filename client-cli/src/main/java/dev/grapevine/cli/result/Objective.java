package dev.grapevine.cli.result;

import com.google.common.base.Splitter;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Result;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * What a result's objective counts, as far as its name and its figures tell. A name such as "loss
 * avoided" gives a noun and a verb for sentences. Any other name is used as it is.
 *
 * @param counted what the groups count, which is the name unless the objective is a share
 * @param isShare whether the objective is the share of the group that fares worst
 */
public record Objective(String name, String counted, boolean isShare) {
  private static final Map<String, String> VERBS =
      Map.ofEntries(
          Map.entry("avoided", "avoids"),
          Map.entry("prevented", "prevents"),
          Map.entry("saved", "saves"),
          Map.entry("protected", "protects"),
          Map.entry("spared", "spares"),
          Map.entry("reached", "reaches"),
          Map.entry("corrected", "corrects"),
          Map.entry("covered", "covers"),
          Map.entry("informed", "informs"),
          Map.entry("influenced", "influences"),
          Map.entry("convinced", "convinces"),
          Map.entry("activated", "activates"),
          Map.entry("earned", "earns"),
          Map.entry("gained", "gains"),
          Map.entry("won", "wins"));
  private static final Set<String> PREVENTING =
      Set.of("avoided", "prevented", "saved", "protected", "spared");

  /** A name may list alternatives, as in "nodes reached, or the worst share". */
  public static Objective of(Result result) {
    List<String> names = Splitter.on(", or ").trimResults().splitToList(result.getObjectiveName());
    Optional<String> share = names.stream().filter(name -> name.endsWith("share")).findFirst();
    if (share.isPresent() && isWorstShare(result)) {
      return new Objective(share.get().replaceFirst("^the ", ""), names.get(0), true);
    }
    String name = share.isPresent() && names.size() == 2 ? names.get(0) : result.getObjectiveName();
    return new Objective(name.isBlank() ? "objective" : name, name, false);
  }

  /** The group with the smallest share. */
  public static Optional<Group> worstGroup(Result result) {
    return result.getGroupsList().stream()
        .filter(Group::hasShare)
        .reduce((worst, next) -> next.getShare() < worst.getShare() ? next : worst);
  }

  /** What the objective is a part of: the loss with no campaign, or all that can be reached. */
  OptionalDouble whole(Result result) {
    double whole = result.getMetricsOrDefault(isPreventing() ? "baseline" : "total", 0);
    return whole > 0 && !isShare ? OptionalDouble.of(whole) : OptionalDouble.empty();
  }

  /** How much of that whole the objective is, unless something is taken off it. */
  public OptionalDouble part(Result result) {
    return whole(result).stream()
        .filter(whole -> !isNet())
        .map(whole -> Math.min(1, result.getObjective().getEstimate() / whole))
        .findFirst();
  }

  public String number(double value) {
    return isShare ? Text.percent(value) : Text.number(value);
  }

  public String brief(double value) {
    return isShare ? Text.percent(value) : Text.brief(value);
  }

  public String lowerBound(double value) {
    return isShare ? Text.percentAtLeast(value) : Text.lowerBound(value);
  }

  public String upperBound(double value) {
    return isShare ? Text.percentAtMost(value) : Text.upperBound(value);
  }

  /**
   * Whether the objective is harm that does not happen, so that the baseline is all of the harm.
   */
  boolean isPreventing() {
    return PREVENTING.contains(participle());
  }

  /** Whether something is taken off the count, as in "nodes reached less their cost". */
  boolean isNet() {
    return !isShare && qualifier().startsWith("less ");
  }

  /** The "avoids" of "loss avoided". */
  Optional<String> verb() {
    return Optional.ofNullable(VERBS.get(participle()));
  }

  /** The "avoided" of "loss avoided", or the empty string. */
  String participle() {
    return words().stream().skip(1).filter(VERBS::containsKey).findFirst().orElse("");
  }

  /** The "nodes" of "nodes reached in time". */
  String noun() {
    return String.join(" ", words().subList(0, Math.max(0, words().indexOf(participle()))));
  }

  /** The "in time" of "nodes reached in time". */
  String qualifier() {
    return String.join(" ", words().subList(words().indexOf(participle()) + 1, words().size()));
  }

  private List<String> words() {
    return Splitter.on(' ').omitEmptyStrings().splitToList(counted);
  }

  private static boolean isWorstShare(Result result) {
    Interval value = result.getObjective();
    return value.getLower() >= 0
        && value.getUpper() <= 1
        && worstGroup(result)
            .filter(worst -> Math.abs(worst.getShare() - value.getEstimate()) < 1e-6)
            .isPresent();
  }
}
