package dev.grapevine.benchmarks.harness;

import com.google.common.math.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The median and range of repeated measurements. */
public record Figures(double median, double least, double most) {
  public static <T> Figures of(List<T> runs, ToDoubleFunction<T> measure) {
    double[] values = runs.stream().mapToDouble(measure).sorted().toArray();
    return new Figures(Quantiles.median().compute(values), values[0], values[values.length - 1]);
  }

  /** Times an action a number of times, in seconds. */
  public static Figures time(int repeats, Runnable action) {
    List<Long> nanos = new ArrayList<>();
    for (int repeat = 0; repeat < repeats; repeat++) {
      long start = System.nanoTime();
      action.run();
      nanos.add(System.nanoTime() - start);
    }
    return of(nanos, time -> time / 1e9);
  }

  public static <T> double geometricMean(List<T> rows, ToDoubleFunction<T> ratio) {
    return Math.exp(rows.stream().mapToDouble(ratio).map(Math::log).average().orElse(Double.NaN));
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.3f (%.3f to %.3f)", median, least, most);
  }
}
