package dev.grapevine.fbim;

import java.util.Arrays;

/** Nodes in communities, which are numbered from 0 in the order of their first nodes. */
final class Partition {
  private final int[] community;
  private final int count;

  /** Renumbers any labels below the number of nodes. */
  Partition(int[] labels) {
    community = new int[labels.length];
    int[] numbers = new int[labels.length];
    Arrays.fill(numbers, -1);
    int next = 0;
    for (int node = 0; node < labels.length; node++) {
      if (numbers[labels[node]] < 0) {
        numbers[labels[node]] = next++;
      }
      community[node] = numbers[labels[node]];
    }
    count = next;
  }

  int nodeCount() {
    return community.length;
  }

  int count() {
    return count;
  }

  int of(int node) {
    return community[node];
  }

  /** Joins the communities as a partition of them says. */
  Partition mergedBy(Partition coarser) {
    return new Partition(Arrays.stream(community).map(coarser::of).toArray());
  }

  int[][] members() {
    int[] sizes = new int[count];
    for (int number : community) {
      sizes[number]++;
    }
    int[][] members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int node = community.length - 1; node >= 0; node--) {
      members[community[node]][--sizes[community[node]]] = node;
    }
    return members;
  }
}
