package dev.grapevine.api.answer;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A complete, usable answer. It is immutable: each {@code with} method returns a copy. */
public final class Answer {
  private final List<Pick> selection;
  private Interval objective;
  private OptionalDouble optimumUpperBound = OptionalDouble.empty();
  private List<GroupOutcome> groups = List.of();
  private Map<String, Double> metrics = Map.of();
  private List<String> notes = List.of();
  private List<Table> tables = List.of();
  private Optional<StopReason> stopReason = Optional.empty();
  private boolean optimal;

  private Answer(List<Pick> selection, Interval objective) {
    this.selection = List.copyOf(selection);
    this.objective = objective;
  }

  /** A selection and its true objective, estimated from samples that did not choose it. */
  public static Answer of(List<Pick> selection, Interval objective) {
    return new Answer(selection, objective);
  }

  /** The final answer where it is proved that no selection gains anything. */
  public static Answer nothingToGain(String why) {
    return of(List.of(), Interval.exactly(0))
        .withOptimumUpperBound(0)
        .withNote(why)
        .withStopReason(StopReason.COMPLETED);
  }

  public List<Pick> selection() {
    return selection;
  }

  public Interval objective() {
    return objective;
  }

  /** An optimal selection's own upper bound is one on the optimum too. */
  public OptionalDouble optimumUpperBound() {
    return optimal
        ? OptionalDouble.of(
            Math.min(objective.upper(), optimumUpperBound.orElse(objective.upper())))
        : optimumUpperBound;
  }

  /** Whether no feasible selection is better, by a proof that rests on no sample. */
  public boolean isOptimal() {
    return optimal;
  }

  /** The part of the optimum that the selection is proved to reach, where that has a meaning. */
  public OptionalDouble certifiedRatio() {
    if (optimal) {
      return OptionalDouble.of(1);
    }
    if (optimumUpperBound.isEmpty() || objective.lower() < 0) {
      return OptionalDouble.empty();
    }
    double optimum = optimumUpperBound.getAsDouble();
    return OptionalDouble.of(objective.lower() >= optimum ? 1 : objective.lower() / optimum);
  }

  public List<GroupOutcome> groups() {
    return groups;
  }

  public Map<String, Double> metrics() {
    return metrics;
  }

  public List<String> notes() {
    return notes;
  }

  public List<Table> tables() {
    return tables;
  }

  /** Empty while the solve goes on. */
  public Optional<StopReason> stopReason() {
    return stopReason;
  }

  public Answer withObjective(Interval objective) {
    Answer copy = copy();
    copy.objective = objective;
    return copy;
  }

  /** Adds a proved bound on the objective of every feasible selection. */
  public Answer withOptimumUpperBound(double bound) {
    Answer copy = copy();
    copy.optimumUpperBound = OptionalDouble.of(bound);
    return copy;
  }

  /**
   * Declares that the selection is proved optimal without sampling. Its certified ratio is then 1,
   * however wide the bounds on its value are.
   */
  public Answer asOptimal() {
    Answer copy = copy();
    copy.optimal = true;
    return copy;
  }

  public Answer withGroups(List<GroupOutcome> groups) {
    Answer copy = copy();
    copy.groups = List.copyOf(groups);
    return copy;
  }

  /** Adds a figure under a name in lower camel case. One that is not finite is left out. */
  public Answer withMetric(String name, double value) {
    Map<String, Double> more = new LinkedHashMap<>(metrics);
    if (Double.isFinite(value)) {
      more.put(name, value);
    }
    Answer copy = copy();
    copy.metrics = Collections.unmodifiableMap(more);
    return copy;
  }

  public Answer withNote(String note) {
    Answer copy = copy();
    copy.notes = Stream.concat(notes.stream(), Stream.of(note)).toList();
    return copy;
  }

  public Answer withTable(Table table) {
    Answer copy = copy();
    copy.tables = Stream.concat(tables.stream(), Stream.of(table)).toList();
    return copy;
  }

  public Answer withStopReason(StopReason reason) {
    Answer copy = copy();
    copy.stopReason = Optional.of(reason);
    return copy;
  }

  /**
   * The same answer, for a solve that goes on.
   *
   * @since 1.1.0
   */
  public Answer withoutStopReason() {
    Answer copy = copy();
    copy.stopReason = Optional.empty();
    return copy;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Answer answer && parts().equals(answer.parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  @Override
  public String toString() {
    return "Answer" + parts();
  }

  private List<Object> parts() {
    return List.of(
        selection,
        objective,
        optimumUpperBound,
        groups,
        metrics,
        notes,
        tables,
        stopReason,
        optimal);
  }

  private Answer copy() {
    Answer copy = new Answer(selection, objective);
    copy.optimumUpperBound = optimumUpperBound;
    copy.groups = groups;
    copy.metrics = metrics;
    copy.notes = notes;
    copy.tables = tables;
    copy.stopReason = stopReason;
    copy.optimal = optimal;
    return copy;
  }
}
