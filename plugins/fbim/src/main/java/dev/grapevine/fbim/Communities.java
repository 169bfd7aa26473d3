package dev.grapevine.fbim;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Rng;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A graph's Louvain communities, named c1, c2 and so on from the largest down. It remembers those
 * of the last instance seed, as finding them costs more than most solves.
 */
final class Communities {
  private final Graph graph;
  private volatile @Nullable Found last;

  private record Found(long key, Groups groups) {}

  Communities(Graph graph) {
    this.graph = graph;
  }

  /** While it searches, {@code progress} gets views of the communities so far. */
  Groups find(Problem problem, Run run, Consumer<Supplier<Groups>> progress) {
    long key = problem.instanceRng("communities").nextLong();
    Found found = last;
    if (found == null || found.key() != key) {
      Partition partition =
          Louvain.communities(
              run,
              graph,
              Rng.of(key, "louvain", 0),
              view -> progress.accept(() -> named(view.get())));
      found = new Found(key, named(partition));
      last = found;
    }
    return found.groups();
  }

  private static Groups named(Partition partition) {
    Map<String, int[]> members = new LinkedHashMap<>();
    Arrays.stream(partition.members())
        .sorted(Comparator.comparingInt(community -> -community.length))
        .forEachOrdered(community -> members.put("c" + (members.size() + 1), community));
    return new Groups(partition.nodeCount(), members);
  }
}
