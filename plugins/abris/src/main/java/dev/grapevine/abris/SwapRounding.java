package dev.grapevine.abris;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rounds the average of several sets to one set, no larger than the largest, that holds each node
 * with the frequency that the sets do (Chekuri, Vondrák and Zenklusen, 2010).
 */
final class SwapRounding {
  private SwapRounding() {}

  /** Merges the sets in turn: each disagreement is settled by a coin, weighted by who holds it. */
  static int[] round(List<int[]> sets, Rng rng) {
    int[] merged = sets.get(0);
    for (int count = 1; count < sets.size(); count++) {
      NodeSet ours = NodeSet.of(merged);
      NodeSet theirs = NodeSet.of(sets.get(count));
      int[] onlyOurs = Arrays.stream(merged).filter(node -> !theirs.contains(node)).toArray();
      int[] onlyTheirs =
          Arrays.stream(sets.get(count)).filter(node -> !ours.contains(node)).toArray();
      IntArrayList next = IntArrayList.toList(Arrays.stream(merged).filter(theirs::contains));
      for (int i = 0; i < Math.max(onlyOurs.length, onlyTheirs.length); i++) {
        int[] winner = rng.nextInt(count + 1) == 0 ? onlyTheirs : onlyOurs;
        if (i < winner.length) {
          next.add(winner[i]);
        }
      }
      merged = next.toIntArray();
    }
    return merged;
  }
}
