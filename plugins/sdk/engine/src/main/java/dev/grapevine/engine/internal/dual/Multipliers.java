package dev.grapevine.engine.internal.dual;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntUnaryOperator;

/**
 * The {@link Dual}'s multipliers on a run of blocks, and what they add to the prices. Runs share no
 * sample, so each can have a thread of its own.
 */
final class Multipliers {
  private static final int ONE_BITS = 10;

  /** The integer that stands for a multiplier of 1, and for a fractional selection's whole hit. */
  static final int ONE = 1 << ONE_BITS;

  /**
   * A sample's only cut stays at 0 if greedy hits it this often. Those are the large ones, so this
   * saves most.
   */
  private static final int SETTLED_HITS = 3;

  /** For each slot, the sum of the multipliers of its cuts. */
  final long[] price;

  private final Cuts cuts;
  private final int firstBlock;
  private final int endBlock;
  private final int firstCut;
  private final short[] multiplier;

  /** How often the selection that is followed hits each cut of any run. */
  private final int[] hits;

  /** The cuts that are not settled. */
  private final int[] open;

  private final int[] moving;
  private int movingCount;
  private int[] wanted = IntArrays.EMPTY_ARRAY;
  private long squares;
  private long sum;

  /**
   * A sample's only cut starts at 1 if greedy misses it, at a half if greedy hits it once, and else
   * at 0. Several cuts all start at 0.
   */
  Multipliers(Cuts cuts, int firstBlock, int endBlock, int[] hits) {
    this.cuts = cuts;
    this.firstBlock = firstBlock;
    this.endBlock = endBlock;
    this.hits = hits;
    firstCut = cuts.index().firstSample(firstBlock);
    price = new long[cuts.slots()];
    multiplier = new short[cuts.index().firstSample(endBlock) - firstCut];
    moving = new int[cuts.firstCut() == null ? multiplier.length + 1 : 1];
    int count = 0;
    for (int cut = firstCut; cut < firstCut + moving.length - 1; cut++) {
      moving[count] = cut;
      count += (hits[cut] - SETTLED_HITS) >>> 31;
    }
    movingCount = count;
    open = Arrays.copyOf(moving, count);
    moveTo(cut -> hits[cut] < 2 ? ONE >> hits[cut] : 0);
  }

  long sum() {
    return sum;
  }

  /** The squared length of the subgradient that {@link #aim} found. */
  long squares() {
    return squares;
  }

  /**
   * Follows a change in the selection: pairs of a slot and what it adds to the hits of its cuts.
   */
  void follow(IntArrayList changes) {
    SampleIndex index = cuts.index();
    for (int pair = 0; pair < changes.size(); pair += 2) {
      int slot = changes.getInt(pair);
      int change = changes.getInt(pair + 1);
      int end = seek(slot, firstCut + multiplier.length);
      for (int i = seek(slot, firstCut); i < end; i++) {
        hits[index.sample(i)] += change;
      }
    }
  }

  /** With one cut a sample, finds the multipliers that can move against the selection. */
  void aim() {
    long squared = 0;
    int count = 0;
    for (int cut : open) {
      // Without branches: a slope moves a multiplier unless that already lies at its end.
      int slope = hits[cut] - 1;
      int room = multiplier[cut - firstCut] - (slope >> 31 & ONE);
      int moves = ((slope | -slope) & (room | -room)) >>> 31;
      squared += (long) moves * slope * slope;
      moving[count] = cut;
      count += moves;
    }
    squares = squared;
    movingCount = count;
  }

  /** Takes a step of this size along the {@link #aim}, and keeps each multiplier within 0 and 1. */
  void step(long size) {
    moveTo(
        cut -> {
          long moved = multiplier[cut - firstCut] - size * (hits[cut] - 1);
          return (int) Math.max(0, Math.min(ONE, moved));
        });
  }

  /** Takes a step against a fractional selection, and keeps each sample's sum at most 1. */
  void stepAmongCuts(int size, Run run) {
    for (int block = firstBlock; block < endBlock; block++) {
      run.checkpoint();
      int[] firsts = Objects.requireNonNull(cuts.firstCut())[block];
      int base = cuts.index().firstSample(block);
      for (int sample = 0; sample + 1 < firsts.length; sample++) {
        int from = base + firsts[sample];
        int count = firsts[sample + 1] - firsts[sample];
        wanted = IntArrays.grow(wanted, count, 0);
        for (int i = 0; i < count; i++) {
          wanted[i] =
              multiplier[from + i - firstCut]
                  + (int) ((long) size * (ONE - hits[from + i]) >> ONE_BITS);
        }
        int excess = excess(count);
        for (int i = 0; i < count; i++) {
          move(
              cuts.blocks().get(block),
              firsts[sample] + i,
              from + i,
              Math.max(0, wanted[i] - excess));
        }
      }
    }
  }

  /** By how much the wanted multipliers must all fall to sum to at most 1 (Michelot, 1986). */
  private int excess(int count) {
    for (int excess = 0; ; ) {
      int over = -ONE;
      int positive = 0;
      for (int i = 0; i < count; i++) {
        if (wanted[i] > excess) {
          over += wanted[i] - excess;
          positive++;
        }
      }
      if (over <= 0) {
        return excess;
      }
      excess += (over + positive - 1) / positive;
    }
  }

  /** The moving cuts come in increasing order, so one pass over the blocks finds them. */
  private void moveTo(IntUnaryOperator target) {
    for (int next = 0, block = firstBlock; next < movingCount; block++) {
      SampleBlock members = cuts.blocks().get(block);
      int first = cuts.index().firstSample(block);
      for (; next < movingCount && moving[next] < first + members.size(); next++) {
        move(members, moving[next] - first, moving[next], target.applyAsInt(moving[next]));
      }
    }
  }

  private void move(SampleBlock members, int inBlock, int cut, int moved) {
    int change = moved - multiplier[cut - firstCut];
    if (change != 0) {
      multiplier[cut - firstCut] = (short) moved;
      sum += change;
      for (int i = members.begin(inBlock), end = members.end(inBlock); i < end; i++) {
        price[members.values()[i]] += change;
      }
    }
  }

  /** The position of the slot's first cut from this one on, or else its end. */
  private int seek(int slot, int cut) {
    int low = cuts.index().begin(slot);
    for (int high = cuts.index().end(slot); low < high; ) {
      int middle = (low + high) >>> 1;
      if (cuts.index().sample(middle) < cut) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
