package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.StopReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** What matters in a result, in a few sentences that need no background. */
public final class Summary {
  /** Forgives the rounding in a goal such as 0.7 times 10. */
  private static final double ROUNDING = 1e-9;

  private final Result result;
  private final Objective objective;
  private final double value;

  private Summary(Result result) {
    this.result = result;
    this.objective = Objective.of(result);
    this.value = result.getObjective().getEstimate();
  }

  /** As in "This choice of 10 nodes avoids 25.3 of an expected loss of 92.9 (27%)." */
  public static String headline(Result result, Optional<GraphInfo> graph) {
    Summary summary = new Summary(result);
    return "This choice of " + summary.size() + " " + summary.achievement(graph) + ".";
  }

  /** What follows the headline: how good that is, the goal, the cost, the groups and the luck. */
  public static List<String> details(Result result) {
    Summary summary = new Summary(result);
    List<String> sentences = new ArrayList<>();
    summary.goal().or(summary::quality).ifPresent(sentences::add);
    summary.bestFound().ifPresent(sentences::add);
    summary.cost().ifPresent(sentences::add);
    summary.worstGroup().ifPresent(sentences::add);
    summary.oneCampaign().ifPresent(sentences::add);
    return sentences;
  }

  /** Whether the selection is proved to reach the metric {@code goal}. */
  static boolean meetsGoal(Result result) {
    double goal = result.getMetricsOrDefault("goal", Double.NaN);
    return result.getObjective().getLower() >= goal - ROUNDING * Math.abs(goal);
  }

  /**
   * A list that breaks the constraints, as a longer one does, may be worth more than the optimum.
   */
  static boolean beatsTheBound(Result result) {
    return result.hasOptimumUpperBound()
        && result.getObjective().getLower() > result.getOptimumUpperBound() * (1 + ROUNDING);
  }

  /** Whether the solve looks for the fewest nodes that reach a goal, and not for a ratio. */
  public static boolean hasGoal(Result result) {
    return result.containsMetrics("goal") && result.containsMetrics("fewestPossible");
  }

  /** The metrics that the sentences give, so that no list need repeat them. */
  static Set<String> toldMetrics(Result result) {
    Summary summary = new Summary(result);
    List<String> told = new ArrayList<>(List.of("spent", "bestFound", "total", "totalWeight"));
    summary.cost().ifPresent(sentence -> told.add("budget"));
    summary.goal().ifPresent(sentence -> told.addAll(List.of("goal", "fewestPossible")));
    summary.oneCampaign().ifPresent(sentence -> told.addAll(List.of("p10", "p50", "p90")));
    Objective.worstGroup(result).ifPresent(group -> told.add("worstShare"));
    if (!summary.objective.isShare() && result.getMetricsOrDefault("baseline", 0) > 0) {
      told.add("baseline");
    }
    if (summary.leadsWithSpread()) {
      told.add("spread");
    }
    return Set.copyOf(told);
  }

  private String size() {
    int boosts = boosts().size();
    int others = result.getSelectionCount() - boosts;
    if (boosts == 0) {
      return Text.count(others, "node");
    }
    return (others == 0 ? "" : Text.count(others, "seed") + " and ") + Text.count(boosts, "boost");
  }

  private String achievement(Optional<GraphInfo> graph) {
    if (isUnmeasured()) {
      return "could not be measured before a limit ended the solve";
    }
    Optional<String> verb = objective.verb();
    if (objective.isShare()) {
      return verb.orElse("wins") + " " + Text.percent(value) + " of the group that fares worst";
    }
    if (leadsWithSpread()) {
      return verb.orElseThrow() + " " + amount(result.getMetricsOrThrow("spread"), graph, "");
    }
    if (verb.isEmpty() || value < 0 || objective.isNet()) {
      OptionalDouble whole = objective.whole(result);
      return ("scores " + Text.brief(value) + " for \"" + objective.name() + "\"")
          + (whole.isPresent() && value >= 0
              ? ", of a possible " + ofWhole(value, whole.getAsDouble(), "")
              : "")
          + againstBaseline();
    }
    String qualifier = objective.qualifier();
    return verb.get() + " " + amount(value, graph, qualifier.isEmpty() ? "" : " " + qualifier);
  }

  /** An answer that no check has measured gives its lower bound as its estimate. */
  private boolean isUnmeasured() {
    Interval bounds = result.getObjective();
    return List.of(StopReason.STOP_REASON_TIME_LIMIT, StopReason.STOP_REASON_MEMORY_LIMIT)
            .contains(result.getStopReason())
        && value == bounds.getLower()
        && value < bounds.getUpper();
  }

  /** People ask first how far a choice gets, and only then what is taken off for it. */
  private boolean leadsWithSpread() {
    return objective.isNet() && objective.verb().isPresent() && result.containsMetrics("spread");
  }

  private String amount(double amount, Optional<GraphInfo> graph, String qualifier) {
    String noun = objective.noun();
    String number = Text.brief(amount);
    OptionalDouble whole = objective.whole(result);
    if (objective.isPreventing() && whole.isPresent() && result.containsMetrics("totalWeight")) {
      return "a weight of "
          + number
          + " of the "
          + ofWhole(amount, whole.getAsDouble(), " at risk" + qualifier);
    }
    if (objective.isPreventing() && whole.isPresent()) {
      boolean plural = noun.equals("people") || (noun.endsWith("s") && !noun.endsWith("ss"));
      return plural
          ? number
              + " of "
              + ofWhole(amount, whole.getAsDouble(), " " + noun + " at risk" + qualifier)
          : number
              + " of an expected "
              + noun
              + " of "
              + ofWhole(amount, whole.getAsDouble(), qualifier);
    }
    double baseline = result.getMetricsOrDefault("baseline", 0);
    if (baseline > 0 && isOnTopOfBaseline()) {
      return (number + " more " + noun + qualifier)
          + (" than the " + Text.brief(baseline) + " with no boost")
          + (" (+" + Text.briefPercent(amount / baseline) + ")");
    }
    // Where nodes have weights, or only some count, the total is not the size of the graph.
    int nodes = noun.equals("nodes") ? graph.map(GraphInfo::getNodes).orElse(0) : 0;
    if (nodes > 0 && amount <= nodes && whole.orElse(nodes) == nodes) {
      return number + " of " + ofWhole(amount, nodes, " nodes" + qualifier) + againstBaseline();
    }
    return (whole.isPresent()
            ? number + " of a possible " + ofWhole(amount, whole.getAsDouble(), qualifier)
            : number + " " + noun + qualifier)
        + againstBaseline();
  }

  /** The objective is what the boosts add if their gains come nearer to it than all gains do. */
  private boolean isOnTopOfBaseline() {
    return !boosts().isEmpty()
        && Math.abs(gain(boosts()) - value) <= Math.abs(gain(result.getSelectionList()) - value);
  }

  private List<Pick> boosts() {
    return result.getSelectionList().stream().filter(p -> p.getRole().equals("boost")).toList();
  }

  private static double gain(List<Pick> picks) {
    return picks.stream().mapToDouble(Pick::getGain).sum();
  }

  private String againstBaseline() {
    double baseline = result.getMetricsOrDefault("baseline", 0);
    if (baseline <= 0) {
      return "";
    }
    return boosts().isEmpty()
        ? ", against a baseline of " + Text.brief(baseline)
        : ", against " + Text.brief(baseline) + " with no boost";
  }

  /** Two estimates may cross by chance, but a part is never more than the whole. */
  private static String ofWhole(double amount, double whole, String unit) {
    return Text.brief(whole) + unit + " (" + Text.briefPercent(Math.min(1, amount / whole)) + ")";
  }

  private Optional<String> quality() {
    if (!result.hasCertifiedRatio() || result.getCertifiedRatio() <= 0) {
      return Optional.empty();
    }
    if (beatsTheBound(result)) {
      return Optional.of("It beats every choice within the limits that it is compared with.");
    }
    return Optional.of(
        result.getCertifiedRatio() >= 1
            ? "No other choice does better."
            : "That is at least "
                + Text.percentAtLeast(result.getCertifiedRatio())
                + (objective.isNet()
                    ? " of the best possible, counting " + objective.name() + "."
                    : " of what the best possible choice would give."));
  }

  private Optional<String> goal() {
    if (!hasGoal(result)) {
      return Optional.empty();
    }
    String goal = "the goal of " + objective.number(result.getMetricsOrThrow("goal"));
    long fewest = (long) result.getMetricsOrThrow("fewestPossible");
    if (meetsGoal(result) && fewest >= result.getSelectionCount()) {
      return Optional.of("It meets " + goal + ", and no smaller choice does.");
    }
    return Optional.of(
        (meetsGoal(result) ? "It meets " + goal + ". " : "It is not proved to meet " + goal + ". ")
            + (meetsGoal(result) ? "Fewer nodes might too, but it takes" : "That takes")
            + " at least "
            + Text.count(fewest, "node")
            + ".");
  }

  private Optional<String> bestFound() {
    if (!result.containsMetrics("bestFound")) {
      return Optional.empty();
    }
    double best = result.getMetricsOrThrow("bestFound");
    String found = "The best choice that a search found gives " + objective.brief(best);
    if (best <= result.getObjective().getUpper()) {
      return Optional.of(found + ", which is not clearly more.");
    }
    return Optional.of(
        found + (value > 0 ? ", which is " + Text.briefPercent(best / value - 1) + " more." : "."));
  }

  private Optional<String> cost() {
    if (!result.containsMetrics("spent")) {
      return Optional.empty();
    }
    double spent = result.getMetricsOrThrow("spent");
    String costs = "It costs " + Text.number(spent);
    if (!result.containsMetrics("budget")) {
      return Optional.of(costs + ".");
    }
    double budget = result.getMetricsOrThrow("budget");
    return Optional.of(
        costs
            + (spent > budget * (1 + ROUNDING) ? ", which is over the" : " of a")
            + (" budget of " + Text.number(budget) + "."));
  }

  private Optional<String> worstGroup() {
    if (!Groups.differ(result)) {
      return Optional.empty();
    }
    String participle = objective.participle();
    return Objective.worstGroup(result)
        .map(
            worst ->
                ("The group that fares worst is " + worst.getName() + ", with ")
                    + (participle.isEmpty()
                        ? "a share of " + Text.percent(worst.getShare())
                        : Text.percent(worst.getShare())
                            + (" of its " + objective.noun() + " " + participle))
                    + ".");
  }

  private Optional<String> oneCampaign() {
    if (!result.getMetricsMap().keySet().containsAll(List.of("p10", "p50", "p90"))) {
      return Optional.empty();
    }
    String low = objective.brief(result.getMetricsOrThrow("p10"));
    String high = objective.brief(result.getMetricsOrThrow("p90"));
    return Optional.of(
        low.equals(high)
            ? "One campaign gives " + low + " at least 8 times in 10."
            : ("One campaign can differ: 8 times in 10 it gives from " + low + " to " + high)
                + (", and typically " + objective.brief(result.getMetricsOrThrow("p50")) + "."));
  }
}
