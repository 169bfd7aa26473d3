package dev.grapevine.engine.internal.algorithms;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.answer.Table;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.internal.decorators.ScopedRun;
import dev.grapevine.engine.internal.limits.Fallback;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Has a family certify one algorithm's selections, so that all bounds hold together.
 *
 * <p>A selection that is the only one gets all of delta. Otherwise the last gets half, and the i-th
 * that was streamed 1 / (i (i + 1)) of the other half. The algorithm never learns a score, so its
 * selections and their number are independent of the family's samples. A union bound then holds
 * even though every selection is scored on the same ones.
 */
public final class Certificates {
  private final Problem problem;
  private final Run run;
  private final Function<List<Pick>, Answer> unmeasured;
  private final Baselines.Certifier certifier;
  private final Set<String> attached = new HashSet<>();
  private final Map<Serializable, int[]> sharedTables = new HashMap<>();
  private int streamed;
  private int[] latestNodes = {};
  private @Nullable Answer latest;

  public Certificates(
      Problem problem,
      Run run,
      Function<List<Pick>, Answer> unmeasured,
      Baselines.Certifier certifier) {
    this.problem = problem;
    this.run = run;
    this.unmeasured = unmeasured;
    this.certifier = certifier;
  }

  /**
   * Certifies and reports a selection that may not be the last.
   *
   * @return its answer, if that meets the target
   */
  Optional<Answer> ofStreamed(int[] nodes) {
    if (problem.has(Planning.GOAL) && problem.has(Planning.K)) {
      // A goal's search would judge this size by a selection that is about to improve.
      fallBackOn(nodes);
      return Optional.empty();
    }
    if (latest != null && Arrays.equals(nodes, latestNodes)) {
      return Optional.empty();
    }
    streamed++;
    Answer answer = certify(nodes, 0.5 / streamed / (streamed + 1.0));
    latest = answer;
    latestNodes = nodes;
    run.report(answer.withoutStopReason());
    return answer.stopReason().filter(StopReason.TARGET_REACHED::equals).map(reached -> answer);
  }

  /** Certifies the last selection, unless it was just streamed. */
  Answer ofLast(int[] nodes) {
    if (latest == null) {
      fallBackOn(nodes);
      return certifier.certify(problem, run, nodes);
    }
    return Arrays.equals(nodes, latestNodes) ? latest : certify(nodes, 0.5);
  }

  boolean hasReported() {
    return latest != null;
  }

  private Answer certify(int[] nodes, double partOfDelta) {
    fallBackOn(nodes);
    Problem part = problem.toBuilder().delta(partOfDelta * problem.delta()).build();
    try (SelectionRun own = new SelectionRun()) {
      return withLowestBound(certifier.certify(part, own, nodes));
    }
  }

  private void fallBackOn(int[] nodes) {
    run.fallback(() -> unmeasured.apply(Fallback.picks(nodes)).withNote(Fallback.UNCHECKED));
  }

  /** An earlier bound on the optimum still holds, and no feasible selection beats it. */
  private Answer withLowestBound(Answer answer) {
    double none = Double.POSITIVE_INFINITY;
    double earlier = latest == null ? none : latest.optimumUpperBound().orElse(none);
    if (earlier >= answer.optimumUpperBound().orElse(earlier)) {
      return answer;
    }
    Interval value = answer.objective();
    double upper = Math.max(value.estimate(), Math.min(value.upper(), earlier));
    return answer
        .withOptimumUpperBound(earlier)
        .withObjective(new Interval(value.estimate(), value.lower(), upper));
  }

  /** The run on which one of several selections is certified. */
  private final class SelectionRun extends ScopedRun {
    SelectionRun() {
      super(run);
    }

    /** At a limit, an earlier selection that is measured beats one that is measured roughly. */
    @Override
    public void report(Answer answer) {
      if (latest == null) {
        super.report(answer);
      }
    }

    /** The host holds a table's memory to the end, so it is asked for each only once. */
    @Override
    public int[] table(Serializable recipe, Supplier<int[]> build) {
      return sharedTables.computeIfAbsent(recipe, absent -> super.table(recipe, build));
    }

    @Override
    public void attach(Table table) {
      if (attached.add(table.name())) {
        super.attach(table);
      }
    }
  }
}
