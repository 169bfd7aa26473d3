package dev.grapevine.engine.internal.spread;

import java.util.Arrays;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.internal.loop.CheckRisks;
import dev.grapevine.engine.internal.bounds.FocusedRisk;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.NodeSet;
import org.jspecify.annotations.Nullable;
import dev.grapevine.api.Run;

/**
 * Scores seeds by reverse samples or by a {@link ForwardCheck}, whichever costs less. Either way a
 * check has about the margin of its size in reverse samples, so rules need not know which it was.
 * Work is counted in the nodes of reverse walks, and never by a clock.
 */
final class SpreadCheck {
  private final Spread spread;
  private final @Nullable Groups groups;
  private final ForwardCheck forward;

  /** The risk of the lower end of a check that is meant to be the last. */
  private final double lastRisk;

  private double hitShare = 0.5;
  private double sampleWork = 1;

  SpreadCheck(Run run, Spread spread, @Nullable Groups groups, double delta) {
    this.spread = spread;
    this.groups = groups;
    forward = new ForwardCheck(run, spread, groups);
    lastRisk = CheckRisks.LOWER_END * new CheckRisks(delta / 2).next(true);
  }

  /** Takes what the choosing pool says of a reverse sample's work. */
  void expect(double work) {
    sampleWork = work;
  }

  /**
   * Checks by the cheaper way. Cascades give no upper end but the weight of all nodes.
   *
   * @param guess about what the seeds are worth
   */
  Reached cheaper(Check check, int[] seeds, double guess) {
    hitShare = hitShare(seeds, guess);
    double margin = margin((double) check.size(), check.risk());
    double reverseWork = check.size() * sampleWork;
    // Fewer cascades than this cannot prove the margin, however little they vary.
    double fewestRuns = -Math.log(check.risk()) * Math.max(1, (guess - own(seeds)) / margin);
    forward.explore(seeds, reverseWork / fewestRuns);
    Reached reached =
        forward.work(margin, check.risk()) < reverseWork
            ? forward.check(seeds, margin, check.risk())
            : backwards(check, seeds);
    hitShare = hitShare(seeds, reached.objective().estimate());
    return reached;
  }

  /** Checks by reverse samples, which bound both ends. */
  Reached backwards(Check check, int[] seeds) {
    NodeSet stops = NodeSet.of(seeds);
    long[] counts =
        groups == null
            ? check.tally(spread.hits(stops), 1)
            : check.tally(spread.hitsByGroup(stops, groups), 1 + groups.count());
    double perSample = spread.scale() / check.size();
    double[] byGroup =
        Arrays.stream(counts, 1, counts.length).mapToDouble(count -> count * perSample).toArray();
    for (int seed : seeds) {
      for (int index = 0; groups != null && index < groups.countOf(seed); index++) {
        byGroup[groups.groupOf(seed, index)] += spread.exact(seed);
      }
    }
    Interval hit = check.interval(counts[0], spread.scale());
    double exact = exact(seeds);
    return new Reached(
        new Interval(exact + hit.estimate(), exact + hit.lower(), exact + hit.upper()), byGroup);
  }

  /** The size at which a last check has this margin. */
  double sizeFor(double margin) {
    return Math.pow(margin(1, lastRisk) / margin, 2);
  }

  /** The work of a last check of this size. */
  double work(double size) {
    return Math.min(size * sampleWork, forward.work(margin(size, lastRisk), lastRisk));
  }

  private double margin(double size, double risk) {
    return FocusedRisk.deviations(risk) * spread.scale() * Math.sqrt(hitShare * (1 - hitShare) / size);
  }

  /** Kept away from 0 and 1, where a count's margin no longer follows its variance. */
  private double hitShare(int[] seeds, double value) {
    double least = Math.min(0.5, 0.01 * value / spread.scale() + 1e-9);
    return Math.max(least, Math.min(0.97, (value - exact(seeds)) / spread.scale()));
  }

  private double exact(int[] seeds) {
    return Arrays.stream(seeds).mapToDouble(spread::exact).sum();
  }

  private double own(int[] seeds) {
    return Arrays.stream(seeds).mapToDouble(spread::weight).sum();
  }
}
