package dev.grapevine.benchmarks;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.google.common.base.Splitter;
import dev.grapevine.benchmarks.harness.Bench;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;

/**
 * Counts the solves in which any streamed bound was wrong, at delta 0.1. The exactly solved cases
 * belong to each plugin's contract test, so it runs that test with many random seeds.
 */
final class CalibrationRows {
  private static final int SEEDS = 2000;

  private CalibrationRows() {}

  /** One line of the contract test's output. */
  private record Count(String family, String algorithm, int solves, int wrong) {
    static Count parse(String line) {
      List<String> cells = Splitter.on('\t').splitToList(line);
      return new Count(
          cells.get(1),
          cells.get(2),
          Integer.parseInt(cells.get(4)),
          Integer.parseInt(cells.get(5)));
    }
  }

  static void run(Bench bench) {
    String output =
        Bench.run(
            Bench.checkout(),
            Path.of("mvn"),
            List.of(
                "-B",
                "test",
                "--projects=dist",
                "--also-make",
                "-Dquick",
                "-Dtest=*ContractTest#boundsFailNoMoreOftenThanDelta",
                "-Dsurefire.failIfNoSpecifiedTests=false",
                "-Dgrapevine.calibration.seeds=" + SEEDS));
    System.out.printf("%n| Family and algorithm | Cases | Solves | Wrong | Worst case |%n");
    System.out.println("|" + " --- |".repeat(5));
    output
        .lines()
        .filter(line -> line.startsWith("calibration\t"))
        .map(Count::parse)
        .collect(
            groupingBy(
                count -> count.family() + " " + count.algorithm(), LinkedHashMap::new, toList()))
        .forEach(CalibrationRows::print);
  }

  private static void print(String label, List<Count> cases) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %,d | %d | %.2f%% |%n",
        label,
        cases.size(),
        cases.stream().mapToInt(Count::solves).sum(),
        cases.stream().mapToInt(Count::wrong).sum(),
        cases.stream().mapToDouble(one -> 100.0 * one.wrong() / one.solves()).max().orElseThrow());
  }
}
