package dev.grapevine.cli.load;

import com.google.gson.JsonObject;
import dev.grapevine.cli.report.Page;
import dev.grapevine.cli.report.Plot;
import dev.grapevine.cli.report.Plot.Axis;
import dev.grapevine.cli.report.Plot.Scale;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.v1.StopReason;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** A finished load test as words and tables, as JSON and as a page. */
record LoadSummary(LoadTest.Plan plan, Measurements measured) {
  private static final List<Double> PLOTTED =
      List.of(0.0, 25.0, 50.0, 75.0, 90.0, 95.0, 99.0, 99.9, 100.0);

  void print(Terminal terminal) {
    terminal.print(load());
    terminal.print("");
    outcomes().print(terminal);
    if (measured.total.completed() > 0) {
      terminal.print("");
      latencies().print(terminal);
    }
    terminal.print("");
    verdict().forEach(terminal::print);
  }

  JsonObject toJson() {
    JsonObject json = measured.total.toJson(measured.seconds);
    json.addProperty("clients", plan.clients());
    plan.rate().ifPresent(rate -> json.addProperty("rate", rate));
    json.addProperty("seconds", measured.seconds);
    JsonObject entries = new JsonObject();
    measured.byEntry.forEach((name, tally) -> entries.add(name, tally.toJson(measured.seconds)));
    json.add("solves", entries);
    return json;
  }

  Page toPage(List<String> arguments) {
    Tally total = measured.total;
    Page page = new Page("Load test", load());
    Map<String, String> figures = new LinkedHashMap<>();
    figures.put("Solves a second", Text.number(total.completed() / measured.seconds));
    figures.put("Completed", Text.count(total.completed()));
    figures.put("Failed", Text.count(total.failed()));
    if (total.completed() > 0) {
      figures.put("Median time to the result", millis(total.result, 50));
    }
    page.figures(figures);
    page.question(List.of(), "load", arguments);
    page.words("What happened", verdict());
    page.plot("Latency", "Of the completed solves, from each one's intended start.", percentiles());
    page.plot("Throughput", "How many solves ended in each second.", timeline());
    page.table("Outcomes", outcomes());
    page.table("Latencies", latencies());
    return page;
  }

  private String load() {
    return Text.count(plan.clients(), "client")
        + (plan.rate().isPresent()
            ? " at " + Text.number(plan.rate().getAsDouble()) + " requests a second"
            : " in a closed loop")
        + ", for "
        + Text.seconds(measured.seconds)
        + ".";
  }

  private List<String> verdict() {
    Tally total = measured.total;
    List<String> lines = new ArrayList<>();
    lines.add(
        measured.soFar()
            + ": "
            + Text.number(total.completed() / measured.seconds)
            + " solves a second.");
    total.errors.forEach(
        (status, count) -> lines.add("Failed with " + status + ": " + Text.count(count)));
    total.stopReasons.forEach(
        (reason, count) ->
            lines.add(
                Text.capitalize(Text.words(StopReason.valueOf(reason)))
                    + ": "
                    + Text.count(count)));
    return lines;
  }

  private Map<String, Tally> tallies() {
    Map<String, Tally> tallies = new LinkedHashMap<>(measured.byEntry);
    if (tallies.size() > 1) {
      tallies.put("all", measured.total);
    }
    return tallies;
  }

  private TextTable outcomes() {
    TextTable table =
        TextTable.of(
            "solve", "completed", "failed", "a second", "least certified", "mean certified");
    tallies()
        .forEach(
            (name, tally) -> {
              boolean certified = tally.ratios.getCount() > 0;
              table.add(
                  name,
                  Text.count(tally.completed()),
                  Text.count(tally.failed()),
                  Text.number(tally.completed() / measured.seconds),
                  certified ? Text.percentAtLeast(tally.ratios.getMin()) : "-",
                  certified ? Text.percent(tally.ratios.getAverage()) : "-");
            });
    return table;
  }

  private TextTable latencies() {
    TextTable table = TextTable.of("solve", "time to", "50%", "90%", "99%", "99.9%", "max");
    tallies()
        .forEach(
            (name, tally) -> {
              if (tally.completed() > 0) {
                table.rows().add(row(name, "first answer", tally.firstAnswer));
                table.rows().add(row(name, "result", tally.result));
              }
            });
    return table;
  }

  private Plot percentiles() {
    Plot plot =
        Plot.lines(
            new Axis("percentile", PLOTTED.stream().map(Text::exact).toList()),
            new Axis("milliseconds", Scale.LINEAR));
    for (int i = 0; i < PLOTTED.size() && measured.total.completed() > 0; i++) {
      plot.add("result", i, Tally.millis(measured.total.result, PLOTTED.get(i)));
      plot.add("first answer", i, Tally.millis(measured.total.firstAnswer, PLOTTED.get(i)));
    }
    return plot;
  }

  private Plot timeline() {
    Plot plot = Plot.lines(new Axis("second", Scale.COUNT), new Axis("solves", Scale.COUNT));
    for (long second = 1; second <= Math.max(1, measured.seconds); second++) {
      plot.add("completed", (double) second, measured.completedAt.count(second - 1));
      plot.add("failed", (double) second, measured.failedAt.count(second - 1));
    }
    return plot;
  }

  private static List<String> row(String name, String what, Histogram times) {
    return Stream.concat(
            Stream.of(name, what),
            Tally.PERCENTILES.values().stream().map(percentile -> millis(times, percentile)))
        .toList();
  }

  private static String millis(Histogram times, double percentile) {
    return Text.number(Tally.millis(times, percentile)) + " ms";
  }
}
