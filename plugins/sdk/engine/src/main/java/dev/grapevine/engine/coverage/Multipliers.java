package dev.grapevine.engine.coverage;

import dev.grapevine.api.sampling.SampleBlock;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The {@link Dual}'s multipliers on a run of a shortlist's blocks, and what they add to the prices.
 * Runs share no sample, so each can have a thread of its own.
 */
final class Multipliers {
  /** The integer that stands for a multiplier of 1. */
  static final int ONE = 1 << 10;

  /**
   * A sample that greedy hits this often stays at 0. Those are the large ones, so this saves most.
   */
  private static final int SETTLED_HITS = 3;

  /** For each slot, the sum of the multipliers of its samples. */
  final long[] price;

  private final Shortlist list;
  private final int firstBlock;
  private final int firstSample;
  private final short[] multiplier;

  /** How many nodes of the priciest set each sample of any run holds. */
  private final int[] hits;

  /** The samples that are not settled. */
  private final int[] open;

  private final int[] moving;
  private int movingCount;
  private long squares;
  private long sum;

  /**
   * Starts at 1 for a sample that greedy misses, at a half for one that it hits once, else at 0.
   */
  Multipliers(Shortlist list, int firstBlock, int endBlock, int[] hits) {
    this.list = list;
    this.firstBlock = firstBlock;
    this.hits = hits;
    firstSample = list.index.firstSample(firstBlock);
    price = new long[list.nodes.length];
    multiplier = new short[list.index.firstSample(endBlock) - firstSample];
    moving = new int[multiplier.length + 1];
    int count = 0;
    for (int sample = firstSample; sample < firstSample + multiplier.length; sample++) {
      moving[count] = sample;
      count += (hits[sample] - SETTLED_HITS) >>> 31;
    }
    movingCount = count;
    open = Arrays.copyOf(moving, count);
    moveTo(sample -> hits[sample] < 2 ? ONE >> hits[sample] : 0);
  }

  long sum() {
    return sum;
  }

  /** The squared length of the subgradient that {@link #aim} found. */
  long squares() {
    return squares;
  }

  /** Follows a change in the priciest set, and finds the multipliers that can move against it. */
  void aim(IntArrayList joined, IntArrayList left) {
    joined.forEach((int slot) -> addHits(slot, 1));
    left.forEach((int slot) -> addHits(slot, -1));
    long squared = 0;
    int count = 0;
    for (int sample : open) {
      // Without branches: a slope moves a multiplier unless that already lies at its end.
      int slope = hits[sample] - 1;
      int room = multiplier[sample - firstSample] - (slope >> 31 & ONE);
      int moves = ((slope | -slope) & (room | -room)) >>> 31;
      squared += (long) moves * slope * slope;
      moving[count] = sample;
      count += moves;
    }
    squares = squared;
    movingCount = count;
  }

  /** Takes a step of this size, and keeps each multiplier within 0 and 1. */
  void step(long size) {
    moveTo(
        sample -> {
          long moved = multiplier[sample - firstSample] - size * (hits[sample] - 1);
          return (int) Math.max(0, Math.min(ONE, moved));
        });
  }

  private void addHits(int slot, int change) {
    SampleIndex index = list.index;
    int end = index.seek(slot, firstSample + multiplier.length);
    for (int i = index.seek(slot, firstSample); i < end; i++) {
      hits[index.sample(i)] += change;
    }
  }

  /** The moving samples come in increasing order, so one pass over the blocks finds them. */
  private void moveTo(IntUnaryOperator target) {
    long total = 0;
    for (int next = 0, block = firstBlock; next < movingCount; block++) {
      SampleBlock members = list.shared.get(block);
      int first = list.index.firstSample(block);
      for (; next < movingCount && moving[next] < first + members.size(); next++) {
        int sample = moving[next];
        int moved = target.applyAsInt(sample);
        int change = moved - multiplier[sample - firstSample];
        multiplier[sample - firstSample] = (short) moved;
        total += change;
        for (int i = members.begin(sample - first), end = members.end(sample - first);
            i < end;
            i++) {
          price[members.values()[i]] += change;
        }
      }
    }
    sum += total;
  }
}
