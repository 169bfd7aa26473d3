package dev.grapevine.engine.simulation;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.internal.simulation.KeptRuns;
import dev.grapevine.engine.internal.simulation.RareRuns;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Plays many independent runs in parallel, with the same sums for any number of threads. */
public final class Simulation {
  private static final int MOST_TASKS = 128;

  /** Plays runs on one thread, and may keep scratch space between them. */
  @FunctionalInterface
  public interface Player {
    /** Plays one run, and writes what it measured into an array of zeros. */
    void play(Rng rng, double[] measures);
  }

  private Simulation() {}

  /**
   * Plays the runs of a named stream. Run i gets the same randomness whenever the name is the same.
   *
   * @return the moments of each measure
   */
  public static List<Moments> play(
      Run run, String name, int runs, int measures, Supplier<Player> players) {
    int tasks = Math.min(runs, MOST_TASKS);
    KeptRuns kept = KeptRuns.open(run, runs, measures);
    try (Run.Reservation unused = run.reserve(2L * Double.BYTES * tasks * measures)) {
      double[][] sums = new double[tasks][measures];
      double[][] squares = new double[tasks][measures];
      run.parallel(
          tasks,
          () -> {
            Player player = players.get();
            double[] measured = new double[measures];
            return task -> {
              for (long index = task; index < runs; index += tasks) {
                run.checkpoint();
                player.play(run.rng(name, index), measured);
                kept.keep(index, measured);
                for (int i = 0; i < measures; i++) {
                  sums[task][i] += measured[i];
                  squares[task][i] += measured[i] * measured[i];
                  measured[i] = 0;
                }
              }
            };
          });
      return kept.summedUpAs(
          IntStream.range(0, measures)
              .mapToObj(i -> new Moments(runs, total(sums, i), total(squares, i)))
              .toList());
    }
  }

  /**
   * The answer of an evaluation, with the metric {@code standardError}, and a note if the interval
   * is far wider than that. If the objective is a measure that {@link #play} returned on this
   * thread, the metrics {@code p10}, {@code p50} and {@code p90} are its percentiles over the runs.
   *
   * @param least the least that one run can measure, as {@code most} is the most
   */
  public static Answer answer(
      Problem problem, List<Pick> picks, Moments objective, double least, double most) {
    Answer answer = Answer.of(picks, objective.interval(least, most, problem.delta()));
    return KeptRuns.withPercentiles(
        RareRuns.explain(answer, objective.count(), objective.standardError()), objective);
  }

  private static double total(double[][] parts, int measure) {
    return Arrays.stream(parts).mapToDouble(part -> part[measure]).sum();
  }
}
