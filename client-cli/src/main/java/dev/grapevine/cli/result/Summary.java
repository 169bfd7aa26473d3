package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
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
    return "This choice of "
        + Text.count(result.getSelectionCount(), "node")
        + " "
        + new Summary(result).achievement(graph)
        + ".";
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

  /** Whether the solve looks for the fewest nodes that reach a goal, and not for a ratio. */
  public static boolean hasGoal(Result result) {
    return result.containsMetrics("goal") && result.containsMetrics("fewestPossible");
  }

  /** The metrics that the sentences give, so that no list need repeat them. */
  static Set<String> toldMetrics(Result result) {
    Summary summary = new Summary(result);
    List<String> told = new ArrayList<>(List.of("spent", "bestFound"));
    summary.cost().ifPresent(sentence -> told.add("budget"));
    summary.goal().ifPresent(sentence -> told.addAll(List.of("goal", "fewestPossible")));
    summary.oneCampaign().ifPresent(sentence -> told.addAll(List.of("p10", "p50", "p90")));
    Objective.worstGroup(result).ifPresent(group -> told.add("worstShare"));
    if (summary.objective.whole(result).isPresent()) {
      told.add(summary.objective.isPreventing() ? "baseline" : "total");
    }
    return Set.copyOf(told);
  }

  private String achievement(Optional<GraphInfo> graph) {
    if (objective.isShare()) {
      return "gives every group a share of about " + Text.percent(value) + " or more";
    }
    OptionalDouble whole = objective.whole(result);
    String qualifier = objective.qualifier();
    if (qualifier.startsWith("less ") && result.containsMetrics("spread")) {
      // People care first about the spread, and only then about what is taken off it.
      return objective.verb().orElse("reaches")
          + " "
          + amount(result.getMetricsOrThrow("spread"), whole, graph, "");
    }
    if (objective.verb().isEmpty() || value < 0 || qualifier.startsWith("less ")) {
      return "scores " + Text.brief(value) + " for \"" + objective.name() + "\"" + context(whole);
    }
    return objective.verb().get()
        + " "
        + amount(value, whole, graph, qualifier.isEmpty() ? "" : " " + qualifier);
  }

  private String amount(
      double amount, OptionalDouble whole, Optional<GraphInfo> graph, String qualifier) {
    String noun = objective.noun();
    String number = Text.brief(amount);
    if (whole.isPresent()) {
      String all = Text.brief(whole.getAsDouble());
      boolean counted = noun.equals("people") || (noun.endsWith("s") && !noun.endsWith("ss"));
      String of =
          objective.isPreventing()
              ? counted ? all + " " + noun + " at risk" : "an expected " + noun + " of " + all
              : counted ? all + " " + noun : "a total " + noun + " of " + all;
      return number + " of " + of + qualifier + part(amount, whole.getAsDouble());
    }
    double baseline = result.getMetricsOrDefault("baseline", 0);
    if (baseline > 0 && isOnTopOfBaseline()) {
      return (number + " more " + noun + qualifier)
          + (" than the " + Text.brief(baseline) + " with no boost")
          + (" (+" + Text.briefPercent(amount / baseline) + ")");
    }
    int nodes = graph.map(GraphInfo::getNodes).orElse(0);
    return noun.equals("nodes") && baseline <= 0 && amount <= nodes && nodes > 0
        ? number
            + " of the network's "
            + Text.count(nodes, "node")
            + qualifier
            + part(amount, nodes)
        : number + " " + noun + qualifier + context(whole);
  }

  /** The objective is what the boosts add if their gains come nearer to it than all gains do. */
  private boolean isOnTopOfBaseline() {
    List<Pick> picks = result.getSelectionList();
    List<Pick> boosts = picks.stream().filter(pick -> pick.getRole().equals("boost")).toList();
    return !boosts.isEmpty() && Math.abs(gain(boosts) - value) <= Math.abs(gain(picks) - value);
  }

  private static double gain(List<Pick> picks) {
    return picks.stream().mapToDouble(Pick::getGain).sum();
  }

  private String context(OptionalDouble whole) {
    if (whole.isPresent()) {
      return ", out of " + Text.brief(whole.getAsDouble()) + part(value, whole.getAsDouble());
    }
    double baseline = result.getMetricsOrDefault("baseline", 0);
    return baseline > 0 ? ", against a baseline of " + Text.brief(baseline) : "";
  }

  /** Two estimates may cross by chance, but a part is never more than the whole. */
  private static String part(double amount, double whole) {
    return " (" + Text.briefPercent(Math.min(1, amount / whole)) + ")";
  }

  private Optional<String> quality() {
    if (!result.hasCertifiedRatio() || result.getCertifiedRatio() <= 0) {
      return Optional.empty();
    }
    return Optional.of(
        result.getCertifiedRatio() >= 1
            ? "No other choice does better."
            : "That is at least "
                + Text.percentAtLeast(result.getCertifiedRatio())
                + (objective.qualifier().startsWith("less ")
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
