package dev.grapevine.engine.internal.simulation;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.bounds.Moments;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * The measures of the first runs of one simulation, from which an evaluation takes its percentiles.
 *
 * <p>A plugin names its objective only afterwards, by its {@link Moments} and without its {@link
 * Run}. So every measure is kept, where the evaluating thread finds it again. Nothing is kept in a
 * solve.
 */
public final class KeptRuns {
  private static final int[] PERCENTS = {10, 50, 90};

  /** This many runs place a percentile within half a percent of its rank. */
  private static final int MOST_RUNS = 1 << 17;

  /** With fewer than this, a note says how many runs the percentiles rest on. */
  private static final int ENOUGH_RUNS = 2000;

  /** Whatever the number of measures, this many runs take no more room than their sums do. */
  private static final int FEWEST_RUNS = 256;

  private static final int MOST_VALUES = 1 << 22;

  /** Drops what adding decimal weights in binary leaves in the last digits. */
  private static final MathContext DIGITS = new MathContext(14);

  private static final ThreadLocal<List<KeptRuns>> OF_EVALUATION = new ThreadLocal<>();

  private final double[][] runs;
  private List<Moments> moments = List.of();

  private KeptRuns(int runs, int measures) {
    this.runs = new double[runs][measures];
  }

  /** Keeps the runs that this thread starts during an evaluation. */
  public static Answer during(Supplier<Answer> evaluation) {
    List<KeptRuns> outer = OF_EVALUATION.get();
    OF_EVALUATION.set(new ArrayList<>());
    try {
      return evaluation.get();
    } finally {
      OF_EVALUATION.set(outer);
    }
  }

  /** Makes room for a simulation, unless earlier ones of the evaluation have taken it all. */
  public static KeptRuns open(Run run, int runs, int measures) {
    List<KeptRuns> earlier = OF_EVALUATION.get();
    if (earlier == null || earlier.stream().mapToLong(KeptRuns::values).sum() > 2L * MOST_VALUES) {
      return new KeptRuns(0, 0);
    }
    int fitting = Math.max(FEWEST_RUNS, MOST_VALUES / Math.max(measures, 1));
    int count = Math.min(runs, Math.min(MOST_RUNS, fitting));
    run.reserve((measures + 4L) * Double.BYTES * count);
    KeptRuns kept = new KeptRuns(count, measures);
    earlier.add(kept);
    return kept;
  }

  /** Adds the metrics p10, p50 and p90 of a measure, if its runs were kept. */
  public static Answer withPercentiles(Answer answer, Moments measure) {
    for (KeptRuns kept : ofEvaluation()) {
      int index = kept.indexOf(measure);
      if (index >= 0) {
        return kept.describe(answer, measures -> measures[index]);
      }
    }
    return answer;
  }

  /** The same for an outcome that follows from all the measures of a run. */
  public static Answer withPercentiles(
      Answer answer, List<Moments> measures, ToDoubleFunction<double[]> outcome) {
    return ofEvaluation().stream()
        .filter(kept -> kept.indexOf(measures.get(0)) == 0)
        .map(kept -> kept.describe(answer, outcome))
        .findAny()
        .orElse(answer);
  }

  /** Takes the measures of a run, from any thread. */
  public void keep(long index, double[] measures) {
    if (index < runs.length) {
      System.arraycopy(measures, 0, runs[(int) index], 0, measures.length);
    }
  }

  /** Takes the moments by which the measures are known from now on, and returns them. */
  public List<Moments> summedUpAs(List<Moments> moments) {
    this.moments = moments;
    return moments;
  }

  private static List<KeptRuns> ofEvaluation() {
    List<KeptRuns> kept = OF_EVALUATION.get();
    return kept == null ? List.of() : kept;
  }

  private long values() {
    return (long) runs.length * moments.size();
  }

  @SuppressWarnings("ReferenceEquality") // Two measures may have equal moments by chance.
  private int indexOf(Moments measure) {
    for (int index = 0; index < moments.size(); index++) {
      if (moments.get(index) == measure) {
        return index;
      }
    }
    return -1;
  }

  /** A percentile is the least outcome that at least so many of the runs do not exceed. */
  private Answer describe(Answer answer, ToDoubleFunction<double[]> outcome) {
    double[] sorted = Arrays.stream(runs).mapToDouble(outcome).sorted().toArray();
    if (sorted.length == 0) {
      return answer;
    }
    for (int percent : PERCENTS) {
      double value = sorted[(percent * sorted.length - 1) / 100];
      answer =
          answer.withMetric(
              "p" + percent,
              Double.isFinite(value) ? new BigDecimal(value, DIGITS).doubleValue() : value);
    }
    return sorted.length >= Math.min(ENOUGH_RUNS, moments.get(0).count())
        ? answer
        : answer.withNote(
            String.format(
                Locale.ROOT, "The percentiles rest on the first %,d runs.", sorted.length));
  }
}
