package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.internal.bounds.CheckRisks;
import dev.grapevine.engine.internal.bounds.FocusedRisk;
import dev.grapevine.engine.loop.Check;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The checks of one solve, which share half of delta: on reverse samples, or by a {@link
 * ForwardCheck}. Work is counted in the nodes of reverse walks, and never by a clock.
 */
final class SpreadChecks {
  private final Spread spread;
  private final @Nullable Groups groups;
  private final ForwardCheck forward;
  private final CheckRisks risks;

  SpreadChecks(Run run, Spread spread, @Nullable Groups groups, double delta) {
    this.spread = spread;
    this.groups = groups;
    forward = new ForwardCheck(run, spread, groups);
    risks = new CheckRisks(delta / 2);
  }

  ForwardCheck forward() {
    return forward;
  }

  /** The risk that the next check would have. */
  double nextRisk(boolean isLast) {
    return risks.peek(isLast);
  }

  /**
   * Checks by reverse samples, or by cascades that prove the same margin for less work.
   *
   * @param value about what the seeds are worth
   * @param least what the choosing pool shows that they are worth at least
   */
  Reached byCheaper(
      Check check, int[] seeds, double value, double least, double sampleWork, boolean isLast) {
    double risk = nextRisk(isLast);
    double margin = margin(value - exact(seeds), (double) check.size(), risk);
    double reverseWork = check.size() * sampleWork;
    // Fewer cascades than this cannot prove the margin, however little they vary.
    double own = Arrays.stream(seeds).mapToDouble(spread::weight).sum();
    forward.expect(least);
    forward.explore(
        seeds, value, reverseWork / -Math.log(risk) / Math.max(1, (value - own) / margin));
    return forward.work(margin, risk) < reverseWork
        ? forward.check(seeds, margin, risks.next(isLast))
        : backwards(check, seeds, isLast);
  }

  /** Checks by reverse samples, which bound both ends. */
  Reached backwards(Check check, int[] seeds, boolean isLast) {
    NodeSet stops = NodeSet.of(seeds);
    double risk = risks.next(isLast);
    long[] counts =
        groups == null
            ? check.tally(spread.hits(stops), 1)
            : check.tally(spread.hitsByGroup(stops, groups), 1 + groups.count());
    return reached(seeds, counts, check.size(), risk);
  }

  /** About the margin that so many reverse samples leave, on a value that is all sampled. */
  double margin(double value, double size, double risk) {
    // Near 0 and 1, a count's margin no longer follows its variance.
    double chance = Math.max(1 / size, Math.min(0.97, value / spread.scale()));
    return FocusedRisk.deviations(risk) * spread.scale() * Math.sqrt(chance * (1 - chance) / size);
  }

  double exact(int[] seeds) {
    return Arrays.stream(seeds).mapToDouble(spread::exact).sum();
  }

  private Reached reached(int[] seeds, long[] counts, long draws, double risk) {
    double perSample = spread.scale() / draws;
    double[] byGroup =
        Arrays.stream(counts, 1, counts.length).mapToDouble(count -> count * perSample).toArray();
    for (int seed : seeds) {
      for (int index = 0; groups != null && index < groups.countOf(seed); index++) {
        byGroup[groups.groupOf(seed, index)] += spread.exact(seed);
      }
    }
    Interval hit = CheckRisks.interval(counts[0], draws, risk).times(spread.scale());
    double exact = exact(seeds);
    return new Reached(
        new Interval(exact + hit.estimate(), exact + hit.lower(), exact + hit.upper()), byGroup);
  }
}
