package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.internal.coverage.ExactPart;
import dev.grapevine.engine.internal.walks.WalkPlan;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.Optional;

/**
 * A {@link Spread} for the choosing pool, whose walks into a giant cascade end before they meet a
 * sentinel. Proving that they do is most of a sample's cost, and the bound on the optimum needs no
 * proof: it counts a set that is cut short as hit.
 *
 * <p>A pilot of its own finds the longest set that misses the sentinels, and walks are given up at
 * a few times that. The pilot is so large that the sets which this cuts by mistake loosen the bound
 * by little of what the target leaves.
 */
final class ShortenedSets implements CoverageModel, ExactPart.Model {
  /** The pilot goes on until this many sets, over 1 - target, have met a sentinel. */
  private static final double MEETINGS = 12;

  /** A target that needs more would hold up the first answer, and gets whole walks. */
  private static final double MOST_MEETINGS = 4096;

  private static final long MOST_DRAWS = 1 << 20;
  private static final int ROOM = 3;
  private static final int SHORTEST = 64;

  /** Walking further than this takes longer than meeting the sentinel. */
  private static final int LONGEST = 2048;

  private final Run run;
  private final Spread spread;
  private final double meetings;
  private int longest = WalkPlan.ENDLESS;
  private int pilots;

  ShortenedSets(Run run, Spread spread, double targetRatio) {
    this.run = run;
    this.spread = spread;
    meetings = MEETINGS / (1 - targetRatio);
  }

  /** The length past which the last sets with sentinels are given up. */
  int longest() {
    return longest;
  }

  @Override
  public Sampler sets(NodeSet sentinels) {
    if (sentinels.isEmpty()) {
      return spread.sets(sentinels);
    }
    longest = meetings <= MOST_MEETINGS ? safeLength(sentinels) : WalkPlan.ENDLESS;
    return spread.sets(sentinels, longest);
  }

  @Override
  public double scale() {
    return spread.scale();
  }

  @Override
  public boolean complete(
      Run run, Graph graph, Constraint constraint, Constraint.Selection selection) {
    return spread.complete(run, graph, constraint, selection);
  }

  @Override
  public Optional<ExactPart> exactPart() {
    return spread.exactPart();
  }

  private int safeLength(NodeSet sentinels) {
    try (Pool pilot = run.pool(spread.sets(sentinels), "pilot/length/" + pilots++)) {
      long met = 0;
      long length = SHORTEST;
      for (int seen = 0; met < meetings; ) {
        if (length > LONGEST || pilot.draws() >= MOST_DRAWS) {
          return WalkPlan.ENDLESS;
        }
        List<SampleBlock> blocks = pilot.growTo(Math.max(32, pilot.draws() * 3 / 2)).blocks();
        for (; seen < blocks.size(); seen++) {
          SampleBlock block = blocks.get(seen);
          for (int sample = 0; sample < block.size(); sample++) {
            met += block.values()[block.end(sample) - 1] == CUT ? 1 : 0;
            length = Math.max(length, (long) ROOM * (block.end(sample) - block.begin(sample)));
          }
        }
      }
      return length > LONGEST ? WalkPlan.ENDLESS : (int) length;
    }
  }
}
