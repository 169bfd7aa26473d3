package dev.grapevine.engine.internal.dual;

import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The samples of a pool as cuts: sets that every selection which wins the sample must hit. Their
 * members are <em>slots</em>, numbered from 0.
 *
 * @param blocks the cuts, each as one of a block's samples
 * @param firstCut for each block, where the cuts of each sample begin and then their number; absent
 *     where every sample has one cut
 * @param alone for each slot, how many further samples have it as their only cut
 * @param whole how many further samples have no cut, and so count as won
 * @param stored how many samples can be won at all
 */
public record Cuts(
    List<SampleBlock> blocks,
    SampleIndex index,
    int @Nullable [][] firstCut,
    int[] alone,
    long whole,
    long stored) {
  int slots() {
    return alone.length;
  }

  /** How many cuts hold the slot. */
  int count(int slot) {
    return alone[slot] + index.end(slot) - index.begin(slot);
  }

  /** How many samples have their cuts in the blocks. */
  long samples() {
    return firstCut == null
        ? index.sampleCount()
        : Arrays.stream(firstCut).mapToLong(firsts -> firsts.length - 1).sum();
  }
}
