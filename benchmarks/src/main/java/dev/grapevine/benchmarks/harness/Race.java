package dev.grapevine.benchmarks.harness;

import dev.grapevine.v1.Result;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Contenders on one question. Their runs take turns, so that a noisy machine slows them alike, and
 * every answer is scored afterwards by the same forward simulation.
 */
public final class Race {
  private static final double WARM_UP_SECONDS = 1;
  private static final int MOST_WARM_UPS = 5;

  private final String title;
  private final Question question;
  private final Map<String, Supplier<Outcome>> contenders = new LinkedHashMap<>();
  private final Map<String, Integer> mostRuns = new HashMap<>();
  private final List<Question> warmUps = new ArrayList<>();
  private final List<String> metrics = new ArrayList<>();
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
    contenders.put(name, configuration::solve);
    return this;
  }

  /** Adds a peer, with a cap on its runs for one that takes minutes. */
  public Race peer(String name, int most, Supplier<Outcome> run) {
    contenders.put(name, run);
    mostRuns.put(name, most);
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
      for (Map.Entry<String, Supplier<Outcome>> contender : contenders.entrySet()) {
        if (repeat < mostRuns.getOrDefault(contender.getKey(), repeats)) {
          outcomes
              .computeIfAbsent(contender.getKey(), name -> new ArrayList<>())
              .add(contender.getValue().get());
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
    return question.evaluate(outcome.result().getSelectionList(), simulations);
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
