package dev.grapevine.abris;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.diffusion.Diffusion;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some reverse reachable sets of each stratum. None is empty, and each has its root first.
 *
 * @param sentinels the nodes at which they end
 */
record Samples(Strata strata, List<List<SampleBlock>> blocks, int[] sentinels) {
  /** Starting and delivering a sample takes as long as this many visits to a node. */
  private static final int OVERHEAD = 3;

  /** About the visits that it takes to find out that a sentinel reaches a root. */
  private static final int CUT_WALK = 256;

  /** In a set this large, a search from both ends takes no longer under independent cascade. */
  private static final int GIANT = 2048;

  /** The costs rest on about this many samples. */
  private static final int LOOKED_AT = 1 << 14;

  /** The visits that a sample takes on average, and a walk that ends at the first seed. */
  record Costs(double sample, double walk) {}

  long[] draws() {
    return blocks.stream()
        .mapToLong(own -> own.stream().mapToLong(SampleBlock::draws).sum())
        .toArray();
  }

  /** About how many visits to a node it took to draw them, but for the walks to sentinels. */
  long work() {
    return blocks.stream()
        .flatMap(List::stream)
        .mapToLong(block -> block.values().length + (long) OVERHEAD * block.draws())
        .sum();
  }

  /** A set lists its nodes in the order visited, which shows where such a walk would end. */
  Costs costs(NodeSet seeds) {
    NodeSet ends = NodeSet.of(sentinels);
    boolean isCascade = strata.model.diffusion() == Diffusion.IC;
    double count = 0;
    double whole = 0;
    double untilSeed = 0;
    for (List<SampleBlock> own : blocks) {
      for (int i = 0, seen = 0; i < own.size() && seen < LOOKED_AT / blocks.size(); i++) {
        SampleBlock block = own.get(i);
        seen += block.size();
        count += block.size();
        for (int sample = 0; sample < block.size(); sample++) {
          int at = block.begin(sample);
          while (at < block.end(sample) - 1 && !seeds.contains(block.values()[at])) {
            at++;
          }
          int hidden = ends.contains(block.values()[block.end(sample) - 1]) ? CUT_WALK : 0;
          whole += hidden + block.end(sample) - block.begin(sample);
          boolean meets = isCascade && block.end(sample) - block.begin(sample) >= GIANT;
          untilSeed += meets ? CUT_WALK : hidden + at + 1 - block.begin(sample);
        }
      }
    }
    return new Costs(
        OVERHEAD + whole / Math.max(1, count), OVERHEAD + untilSeed / Math.max(1, count));
  }

  /** Those that were drawn after the given ones, from the same pools. */
  Samples since(Samples earlier) {
    List<List<SampleBlock>> later =
        IntStream.range(0, blocks.size())
            .mapToObj(
                i -> blocks.get(i).subList(earlier.blocks.get(i).size(), blocks.get(i).size()))
            .toList();
    return new Samples(strata, later, sentinels);
  }
}
