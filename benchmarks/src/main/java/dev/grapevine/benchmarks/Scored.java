package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.StopReason;
import java.util.ArrayList;
import java.util.List;

/** A solve's result beside the forward simulation of its selection, and what is wrong with them. */
record Scored(Question question, Result solved, Result simulated) {
  private static final int RUNS = 400;
  private static final double ROUNDING = 1e-6;

  /**
   * An answer is clearly worse below this part of another, once both get the benefit of the doubt.
   */
  private static final double CLEARLY = 0.8;

  private static final double ERRORS = 4;

  static Scored of(Question question, Result solved) {
    // No nodes are worth exactly nothing, and evaluate refuses them.
    return new Scored(
        question,
        solved,
        solved.getSelectionCount() == 0
            ? Result.getDefaultInstance()
            : question.evaluate(solved.getSelectionList(), RUNS));
  }

  /** The bounds that the simulation denies, and the constraints that the selection breaks. */
  List<String> faults(List<String> rumor) {
    List<String> faults = new ArrayList<>();
    Interval claimed = solved.getObjective();
    Interval measured = simulated.getObjective();
    double most =
        solved.hasOptimumUpperBound()
            ? Math.min(claimed.getUpper(), solved.getOptimumUpperBound())
            : claimed.getUpper();
    if (!(claimed.getLower() <= Math.min(most, measured.getUpper()) + ROUNDING
        && measured.getLower() <= most + ROUNDING)) {
      faults.add(
          "it claims %s to %s, but evaluate gives %s to %s"
              .formatted(claimed.getLower(), most, measured.getLower(), measured.getUpper()));
    }
    List<Pick> picks = solved.getSelectionList();
    if (picks.stream().map(pick -> pick.getRole() + " " + pick.getNode()).distinct().count()
        < picks.size()) {
      faults.add("a node is chosen twice");
    }
    if (question.has("rumor") && picks.stream().map(Pick::getNode).anyMatch(rumor::contains)) {
      faults.add("a source of the rumor is chosen");
    }
    if (isOverBudget()) {
      faults.add("its " + picks.size() + " nodes are over the budget");
    }
    if (solved.hasOptimumUpperBound()
        && !solved.getGroupsList().stream().allMatch(Scored::meetsQuota)) {
      faults.add("a quota is broken");
    }
    if (solved.getAlgorithm().equals("auto")
        && claimed.getLower() + ROUNDING
            < solved.getMetricsOrDefault("goal", Double.NEGATIVE_INFINITY)) {
      faults.add("the goal is not met");
    }
    return faults;
  }

  /** Whether a clock had no part in the answer. */
  boolean isFinished() {
    return solved.getStopReason() != StopReason.STOP_REASON_TIME_LIMIT;
  }

  /**
   * One with no bound on the optimum may break the constraints, and boosts depend on their seeds.
   */
  boolean isRivalOf(Scored other) {
    return solved.hasOptimumUpperBound()
        && (!question.has("seed-count") || seeds().equals(other.seeds()));
  }

  boolean isClearlyWorseThan(Scored other) {
    double theirs = other.estimate(-ERRORS);
    return estimate(ERRORS) < theirs - (1 - CLEARLY) * Math.abs(theirs);
  }

  double estimate(double errors) {
    return simulated.getObjective().getEstimate()
        + errors * simulated.getMetricsOrDefault("standardError", 0);
  }

  private List<String> seeds() {
    return solved.getSelectionList().stream()
        .filter(pick -> pick.getRole().equals("seed"))
        .map(Pick::getNode)
        .toList();
  }

  private boolean isOverBudget() {
    long seeds = seeds().size();
    long others = solved.getSelectionCount() - seeds;
    if (question.has("budget")) {
      return Math.max(question.has("costs") ? 0.0 : seeds, solved.getMetricsOrDefault("spent", 0))
          > number("budget") + ROUNDING;
    }
    if (question.has("seed-count")) {
      return seeds > number("seed-count") || others > number("k");
    }
    return question.has("k") && seeds + others > number("k");
  }

  private double number(String parameter) {
    return Double.parseDouble(
        question.request().getProblem().getParametersOrThrow(parameter).getText());
  }

  private static boolean meetsQuota(Group group) {
    return group.getMetricsOrDefault("least", 0) <= group.getSelected()
        && group.getSelected() <= group.getMetricsOrDefault("most", Double.POSITIVE_INFINITY);
  }
}
