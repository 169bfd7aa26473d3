package dev.grapevine.engine.internal.planning;

import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What trials have shown about the sizes of a selection, and which size to try next. Those below
 * {@link #fewest} are too few, one is {@link #enough}, and some between may be undecided.
 *
 * <p>Values grow about like a power of the size, so it interpolates on logarithms. A poor guess
 * costs a trial, and never the truth of a bound.
 */
final class Sizes {
  /** Before any size is enough, values are taken to grow with the size to 1 over this power. */
  private static final double EXTRAPOLATION = 1.6;

  private static final double MOST_GROWTH = 8;

  /** In margins: how far above the goal a value is proved to be, and how far below an optimum. */
  private static final double ABOVE = 1.5;

  private static final double BELOW = 2.5;

  private final int largest;
  private final NavigableMap<Integer, Double> estimates = new TreeMap<>();
  private final NavigableSet<Integer> undecided = new TreeSet<>();

  /** The undecided sizes that no more samples would decide. */
  private final Set<Integer> settled = new HashSet<>();

  private int fewest;
  private int enough = Integer.MAX_VALUE;
  private boolean saturated;

  Sizes(int smallest, int largest) {
    this.largest = largest;
    fewest = smallest;
  }

  int fewest() {
    return Math.min(fewest, enough);
  }

  boolean isAnyEnough() {
    return enough < Integer.MAX_VALUE;
  }

  /** Whether the fewest possible are this part of those that are enough. */
  boolean areWithin(double target) {
    return isAnyEnough() && fewest >= target * enough;
  }

  /** Whether the gap is the bound's own. */
  boolean isSettled() {
    return settled.stream().anyMatch(size -> size >= fewest && size < enough);
  }

  /** Takes the value of a trial, whose selection may have left some of its size unused. */
  void estimate(int size, int used, double value) {
    estimates.put(size, value);
    saturated |= used < size;
  }

  void tooFew(int size) {
    fewest = Math.max(fewest, size + 1);
  }

  void enough(int size, double value) {
    enough = Math.min(enough, size);
    estimates.put(size, value);
  }

  void undecided(int size, boolean forGood) {
    undecided.add(size);
    if (forGood) {
      settled.add(size);
    }
  }

  /** Opens the undecided sizes again, for trials of a smaller margin. */
  void reopen() {
    undecided.retainAll(settled);
  }

  /** The next size that is worth a trial to this margin, if any is. */
  OptionalInt next(double goal, double margin, double target) {
    if (!isAnyEnough()) {
      return larger(goal * (1 + ABOVE * margin));
    }
    NavigableSet<Integer> open = undecided.subSet(fewest(), true, enough, false);
    int lowest = open.isEmpty() ? enough : open.first();
    int highest = open.isEmpty() ? fewest - 1 : open.last();
    double step = Math.max(1, margin * enough);
    int likelyEnough = Math.max(highest + 1, (int) Math.ceil(sizeFor(goal * (1 + ABOVE * margin))));
    if (enough - likelyEnough >= step) {
      return OptionalInt.of(likelyEnough);
    }
    int finishing = (int) Math.ceil(target * enough) - 1;
    int likelyTooFew =
        Math.max(fewest, Math.min(finishing, (int) sizeFor(goal * (1 - BELOW * margin))));
    if (likelyTooFew < lowest && likelyTooFew + 1 - fewest >= step) {
      return OptionalInt.of(likelyTooFew);
    }
    // The estimates may mislead, so wide gaps are halved.
    double wide = 4 * margin * enough;
    if (lowest - fewest > wide) {
      return OptionalInt.of((fewest + lowest - 1) >>> 1);
    }
    return enough - highest - 1 > wide
        ? OptionalInt.of((highest + enough) >>> 1)
        : OptionalInt.empty();
  }

  /** Each miss grows the size faster, in case the values have stopped growing. */
  private OptionalInt larger(double value) {
    if (estimates.isEmpty()) {
      return OptionalInt.of(fewest);
    }
    Map.Entry<Integer, Double> last = estimates.lastEntry();
    if (saturated || last.getKey() == largest) {
      return fewest > largest || undecided.contains(largest)
          ? OptionalInt.empty()
          : OptionalInt.of(largest);
    }
    double wanted = StrictMath.pow(value / Math.max(last.getValue(), value / 100), EXTRAPOLATION);
    double least = 1 + Math.scalb(0.02, estimates.size());
    double growth = Math.max(least, Math.min(wanted, MOST_GROWTH));
    return OptionalInt.of((int) Math.min(largest, Math.ceil(growth * last.getKey())));
  }

  /** The size at which the estimates cross a value. */
  private double sizeFor(double value) {
    Map.Entry<Integer, Double> below = null;
    for (Map.Entry<Integer, Double> entry : estimates.headMap(enough, true).entrySet()) {
      if (entry.getValue() < value) {
        below = entry;
      } else if (below == null) {
        return entry.getKey();
      } else {
        double part =
            below.getValue() > 0
                ? StrictMath.log(value / below.getValue())
                    / StrictMath.log(entry.getValue() / below.getValue())
                : 0.5;
        return below.getKey() * StrictMath.pow((double) entry.getKey() / below.getKey(), part);
      }
    }
    return enough;
  }
}
