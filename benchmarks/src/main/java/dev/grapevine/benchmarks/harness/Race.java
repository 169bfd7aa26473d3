package dev.grapevine.benchmarks.harness;

import com.google.common.math.Stats;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Contenders on one question. Their runs take turns, so that a noisy machine slows them alike, and
 * every answer is scored afterwards by the same forward simulation.
 */
public final class Race {
  private static final double WARM_UP_SECONDS = 1;
  private static final int MOST_WARM_UPS = 5;
  private static final int BATCHES = 20;
  private static final String STANDARD_ERROR = "Standard error";

  private final String title;
  private final Question question;
  private final Map<String, Supplier<Optional<Outcome>>> contenders = new LinkedHashMap<>();
  private final Map<String, Integer> mostRuns = new HashMap<>();
  private final List<Question> warmUps = new ArrayList<>();
  private final List<String> metrics = new ArrayList<>();
  private final Map<List<Pick>, Result> scores = new HashMap<>();
  private boolean batched;
  private int repeats;
  private int simulations = 2000;

  /** Starts a race whose answers are scored on {@code question}. */
  public Race(Bench bench, String title, Question question) {
    this.title = title;
    this.question = question;
    repeats = bench.repeats();
  }

  /** Adds one of our configurations. Ratios in the table are against the first contender. */
  public Race ours(String name, Question configuration) {
    warmUps.add(configuration);
    contenders.put(name, () -> Optional.of(configuration.solve()));
    return this;
  }

  /** Adds a peer, with a cap on its runs for one that takes minutes. */
  public Race peer(String name, int most, Supplier<Outcome> run) {
    contenders.put(name, () -> Optional.of(run.get()));
    mostRuns.put(name, most);
    return this;
  }

  /** Adds a peer that may give no answer in the time that it gets, and is then not run again. */
  public Race peerWithin(
      String name, Duration patience, Function<Duration, Optional<Outcome>> run) {
    contenders.put(
        name,
        () -> {
          Optional<Outcome> outcome = run.apply(patience);
          if (outcome.isEmpty()) {
            Bench.print(title + ", " + name, "no answer in %d s", patience.toSeconds());
            mostRuns.put(name, 0);
          }
          return outcome;
        });
    return this;
  }

  /** Makes it one run each with no warm-up, for solves that take long enough to warm themselves. */
  public Race once() {
    repeats = 1;
    warmUps.clear();
    return this;
  }

  /** How many forward simulations score each answer. */
  public Race simulations(int simulations) {
    this.simulations = simulations;
    return this;
  }

  /** Simulates in batches, whose scatter gives a column with the standard error of one score. */
  public Race withStandardError() {
    batched = true;
    return showing(STANDARD_ERROR);
  }

  /** Adds columns for metrics of the simulation. */
  public Race showing(String... names) {
    metrics.addAll(List.of(names));
    return this;
  }

  /** Runs the race, prints its table, and returns each contender's medians. */
  public Map<String, Standing> run() {
    warmUps.forEach(Race::warmUp);
    Map<String, List<Outcome>> outcomes = new LinkedHashMap<>();
    for (int repeat = 0; repeat < repeats; repeat++) {
      for (Map.Entry<String, Supplier<Optional<Outcome>>> contender : contenders.entrySet()) {
        if (repeat < mostRuns.getOrDefault(contender.getKey(), repeats)) {
          contender
              .getValue()
              .get()
              .ifPresent(
                  outcome ->
                      outcomes
                          .computeIfAbsent(contender.getKey(), name -> new ArrayList<>())
                          .add(outcome));
        }
      }
    }
    Map<String, Standing> standings = new LinkedHashMap<>();
    outcomes.forEach(
        (name, runs) ->
            standings.put(name, new Standing(runs, runs.stream().map(this::score).toList())));
    print(standings);
    return standings;
  }

  private static void warmUp(Question configuration) {
    double spent = 0;
    for (int run = 0; run < MOST_WARM_UPS && spent < WARM_UP_SECONDS; run++) {
      spent += configuration.solve().seconds();
    }
  }

  private Result score(Outcome outcome) {
    return scores.computeIfAbsent(
        outcome.result().getSelectionList(),
        picks -> batched ? scoreInBatches(picks) : question.evaluate(picks, simulations));
  }

  private Result scoreInBatches(List<Pick> picks) {
    Stats means =
        Stats.of(
            IntStream.range(0, BATCHES)
                .mapToObj(batch -> question.evaluate(picks, simulations / BATCHES, batch))
                .mapToDouble(result -> result.getObjective().getEstimate()));
    Result.Builder score = Result.newBuilder();
    score.getObjectiveBuilder().setEstimate(means.mean());
    return score
        .putMetrics(STANDARD_ERROR, means.sampleStandardDeviation() / Math.sqrt(BATCHES))
        .build();
  }

  private void print(Map<String, Standing> standings) {
    System.out.printf(
        "%n| %s | Seconds (range) | Speed-up | Simulated value | Certified | Stop |%s%n",
        title, metrics.stream().map(name -> " " + name + " |").collect(Collectors.joining()));
    System.out.println("|" + " --- |".repeat(6 + metrics.size()));
    Standing first = standings.values().iterator().next();
    standings.forEach(
        (name, standing) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.2f | %,.1f (%.1f%%) | %s | %s |%s%n",
                name,
                Figures.of(standing.runs(), Outcome::seconds),
                first.seconds() / standing.seconds(),
                standing.value(),
                100 * standing.value() / first.value(),
                Double.isNaN(standing.certified())
                    ? ""
                    : String.format(Locale.ROOT, "%.3f", standing.certified()),
                standing.stopReasons(),
                metrics.stream()
                    .map(metric -> String.format(Locale.ROOT, " %.3f |", standing.metric(metric)))
                    .collect(Collectors.joining())));
    System.out.println();
  }
}
