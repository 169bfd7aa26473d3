package dev.grapevine.fbim;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.testkit.Instance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Feasible quotas drawn at random, with their meaning spelled out apart from the solver's.
 *
 * @param groupOf each node's group; the last number stands for no group
 */
record RandomQuotas(
    int k, int[] groupOf, int[] least, int[] most, NodeSet excluded, boolean outside) {
  static RandomQuotas draw(SplittableRandom random, int nodes) {
    int groups = random.nextInt(1, 6);
    int[] groupOf =
        IntStream.range(0, nodes)
            .map(node -> node < groups ? node : random.nextInt(1 + random.nextInt(groups + 1)))
            .toArray();
    NodeSet excluded = NodeSet.of(random.ints(random.nextInt(3), 0, nodes).toArray());
    int[] least = new int[groups];
    int[] most = new int[groups];
    for (int group = 0; group < groups; group++) {
      int own = group;
      long size =
          IntStream.range(0, nodes)
              .filter(node -> groupOf[node] == own && !excluded.contains(node))
              .count();
      least[group] = (int) Math.min(size, random.nextInt(3));
      most[group] = least[group] + random.nextInt(4);
    }
    int k = Math.max(1, Arrays.stream(least).sum() + random.nextInt(5));
    return new RandomQuotas(k, groupOf, least, most, excluded, random.nextBoolean());
  }

  Instance on(Instance instance) {
    Map<String, List<Integer>> members = new HashMap<>();
    Map<String, List<Integer>> quotas = new HashMap<>();
    for (int node = 0; node < groupOf.length; node++) {
      int group = groupOf[node];
      if (group < least.length) {
        members.computeIfAbsent("g" + group, name -> new ArrayList<>()).add(node);
        quotas.put("g" + group, List.of(least[group], most[group]));
      }
    }
    return instance
        .with("k", k)
        .with("groups", members)
        .with("quotas", quotas)
        .with("exclude", excluded)
        .with("allow-outside", outside);
  }

  boolean admits(int[] seeds) {
    int[] counts = new int[least.length + 1];
    Arrays.stream(seeds).forEach(seed -> counts[groupOf[seed]]++);
    return seeds.length <= k
        && NodeSet.of(seeds).size() == seeds.length
        && Arrays.stream(seeds).noneMatch(excluded::contains)
        && (outside || counts[least.length] == 0)
        && IntStream.range(0, least.length)
            .allMatch(group -> least[group] <= counts[group] && counts[group] <= most[group]);
  }

  /** Whether more seeds could still make these feasible. */
  boolean isExtendable(int[] seeds) {
    int[] counts = new int[least.length + 1];
    Arrays.stream(seeds).forEach(seed -> counts[groupOf[seed]]++);
    int needed =
        IntStream.range(0, least.length).map(group -> Math.max(least[group], counts[group])).sum();
    return needed + counts[least.length] <= k
        && Arrays.stream(seeds).noneMatch(excluded::contains)
        && (outside || counts[least.length] == 0)
        && IntStream.range(0, least.length).allMatch(group -> counts[group] <= most[group]);
  }
}
