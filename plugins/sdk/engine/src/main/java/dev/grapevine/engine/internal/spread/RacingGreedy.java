package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Lazy greedy on the worlds of a {@link Residual}. Contenders are first played in one word of
 * worlds, and in four times as many whenever they might still be the best. Only those that have
 * been played in all worlds are chosen.
 */
final class RacingGreedy {
  private static final int GROWTH = 4;

  /** After one word, a contender might be better by this part of what it adds beyond itself. */
  private static final double DOUBT = 0.12;

  /** Contenders are played together, in a number that does not depend on the threads. */
  private static final int BATCH = 32;

  /** Once the plays have looked at this many arcs, no contender is played further. */
  private static final long MOST_ARCS = 1L << 26;

  private static final Comparator<Entry> BEST_FIRST =
      Comparator.comparingDouble(Entry::hope).reversed().thenComparingInt(Entry::node);

  private final Spread spread;
  private final Residual residual;
  private final Constraint.Selection selection;
  private final Queue<Entry> contenders = new PriorityQueue<>(BEST_FIRST);
  private final Queue<Entry> finalists = new PriorityQueue<>(BEST_FIRST);
  private final List<Pick> picks = new ArrayList<>();
  private final long arcsBefore;

  /** What a node might add, as seen in some words when there were so many picks. */
  private record Entry(int node, int words, double hope, boolean isLarge, int picks) {}

  RacingGreedy(Spread spread, Residual residual, Constraint.Selection selection) {
    this.spread = spread;
    this.residual = residual;
    this.selection = selection;
    arcsBefore = residual.arcsSeen();
  }

  /**
   * Fills the selection, as far as the nodes fit.
   *
   * @param trusted nodes that are played in all worlds from the start
   * @param others the likeliest first, as there may not be time for all
   */
  List<Pick> extend(int[] trusted, int[] others) {
    play(unplayed(trusted, residual.words()));
    // Large cascades go first, as every contender near them would be slow to play.
    for (Entry best = bestFinalist(); best != null && best.isLarge(); best = bestFinalist()) {
      pick(best);
    }
    int batch = 8 * BATCH;
    for (int from = 0; from < others.length && arcsSeen() < MOST_ARCS / 3; from += batch) {
      play(unplayed(Arrays.copyOfRange(others, from, Math.min(from + batch, others.length)), 1));
    }
    while (!selection.isFull()) {
      Entry best = bestFinalist();
      if (!contenders.isEmpty() && (best == null || mightBeat(contenders.element(), best))) {
        play(nextContenders());
      } else if (best == null) {
        break;
      } else {
        pick(best);
      }
    }
    return picks;
  }

  private long arcsSeen() {
    return residual.arcsSeen() - arcsBefore;
  }

  private boolean mightBeat(Entry contender, Entry finalist) {
    return contender.hope() > finalist.hope() && arcsSeen() < MOST_ARCS;
  }

  private void pick(Entry best) {
    finalists.remove();
    selection.add(best.node());
    residual.add(best.node());
    picks.add(Pick.seed(best.node(), best.hope() * spread.total()));
  }

  private @Nullable Entry bestFinalist() {
    while (!finalists.isEmpty()) {
      Entry top = finalists.element();
      boolean fits = selection.canAdd(top.node());
      if (fits && top.picks() == picks.size()) {
        return top;
      }
      finalists.remove();
      if (fits) {
        play(List.of(top));
      }
    }
    return null;
  }

  private List<Entry> nextContenders() {
    List<Entry> next = new ArrayList<>();
    while (next.size() < BATCH && !contenders.isEmpty()) {
      Entry entry = contenders.remove();
      if (selection.canAdd(entry.node())) {
        next.add(entry);
      }
    }
    return next;
  }

  /** An entry goes on to more words only if no pick may have taken its gain since its last play. */
  private void play(List<Entry> entries) {
    int[] nodes = entries.stream().mapToInt(Entry::node).toArray();
    int[] words =
        entries.stream()
            .mapToInt(entry -> entry.words() * (isRecent(entry) ? GROWTH : 1))
            .map(count -> Math.min(count, residual.words()))
            .toArray();
    Residual.Gain[] gains = residual.gains(nodes, words);
    for (int i = 0; i < nodes.length; i++) {
      double mean = gains[i].mean();
      if (words[i] == residual.words()) {
        finalists.add(new Entry(nodes[i], words[i], mean, gains[i].isCutOff(), picks.size()));
      } else {
        double own = spread.weight(nodes[i]) / spread.total();
        double doubt = DOUBT * Math.max(0, mean - own) / Math.sqrt(words[i]);
        contenders.add(new Entry(nodes[i], words[i], mean + doubt, false, picks.size()));
      }
    }
  }

  private boolean isRecent(Entry entry) {
    return entry.picks() >= 0 && 4L * entry.picks() >= 3L * picks.size();
  }

  private static List<Entry> unplayed(int[] nodes, int words) {
    return Arrays.stream(nodes).mapToObj(node -> new Entry(node, words, 0, false, -1)).toList();
  }
}
