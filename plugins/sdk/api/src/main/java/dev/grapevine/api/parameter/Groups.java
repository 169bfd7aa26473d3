package dev.grapevine.api.parameter;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/** Named, non-empty groups of nodes, numbered from 0. They may overlap, and leave nodes out. */
public final class Groups implements Serializable {
  private final String[] names;
  private final int[][] members;
  private final int[] offsets;
  private final int[] memberships;

  /** Numbers the groups in the map's order. Members may come in any order, with repeats. */
  public Groups(int nodeCount, Map<String, int[]> membersByName) {
    names = membersByName.keySet().toArray(String[]::new);
    members = membersByName.values().stream().map(Groups::sortedSet).toArray(int[][]::new);
    offsets = new int[nodeCount + 1];
    for (int[] group : members) {
      for (int node : group) {
        offsets[node]++;
      }
    }
    for (int node = 0; node < nodeCount; node++) {
      offsets[node + 1] += offsets[node];
    }
    memberships = new int[offsets[nodeCount]];
    for (int group = members.length - 1; group >= 0; group--) {
      for (int node : members[group]) {
        memberships[--offsets[node]] = group;
      }
    }
  }

  public int count() {
    return names.length;
  }

  public String name(int group) {
    return names[group];
  }

  public int size(int group) {
    return members[group].length;
  }

  /** The group's nodes in increasing order, in a new array. */
  public int[] members(int group) {
    return members[group].clone();
  }

  /** How many groups a node is in. */
  public int countOf(int node) {
    return offsets[node + 1] - offsets[node];
  }

  /** One of a node's groups, for an index below {@link #countOf}, in increasing order. */
  public int groupOf(int node, int index) {
    return memberships[offsets[node] + index];
  }

  /** A node's first group, or -1 if it has none. */
  public int groupOf(int node) {
    return countOf(node) == 0 ? -1 : groupOf(node, 0);
  }

  /** How many of the given nodes each group holds. */
  public int[] countAmong(int[] nodes) {
    int[] counts = new int[count()];
    for (int node : nodes) {
      for (int index = 0; index < countOf(node); index++) {
        counts[groupOf(node, index)]++;
      }
    }
    return counts;
  }

  private static int[] sortedSet(int[] nodes) {
    int[] sorted = nodes.clone();
    Arrays.sort(sorted);
    return IntStream.range(0, sorted.length)
        .filter(index -> index == 0 || sorted[index] != sorted[index - 1])
        .map(index -> sorted[index])
        .toArray();
  }
}
