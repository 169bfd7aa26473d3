package dev.grapevine.cli.load;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** All that a load test saw. Clients record into it at once; it is read when they have ended. */
final class Measurements {
  final Tally total = new Tally();
  final Map<String, Tally> byEntry = new LinkedHashMap<>();

  /** For each second of the test, how many requests completed in it. */
  final Multiset<Long> completedAt = TreeMultiset.create();

  final Multiset<Long> failedAt = TreeMultiset.create();

  /** From the start of the test until its last request ended. */
  double seconds;

  Measurements(Scenario scenario) {
    scenario.entries().forEach(entry -> byEntry.put(entry.name(), new Tally()));
  }

  /** Times are in nanoseconds from the start of the test. */
  synchronized void complete(
      Scenario.Entry entry, Result result, long intended, long firstAnswer, long end) {
    for (Tally tally : List.of(total, tallyOf(entry))) {
      tally.complete(result, firstAnswer - intended, end - intended);
    }
    completedAt.add(TimeUnit.NANOSECONDS.toSeconds(end));
  }

  synchronized void fail(Scenario.Entry entry, String status, long end) {
    total.fail(status);
    tallyOf(entry).fail(status);
    failedAt.add(TimeUnit.NANOSECONDS.toSeconds(end));
  }

  synchronized String soFar() {
    return Text.count(total.completed()) + " completed, " + Text.count(total.failed()) + " failed";
  }

  private Tally tallyOf(Scenario.Entry entry) {
    return Objects.requireNonNull(byEntry.get(entry.name()));
  }
}
