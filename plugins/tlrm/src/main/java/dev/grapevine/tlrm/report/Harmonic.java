package dev.grapevine.tlrm.report;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The harmonic centralities of each group (section 6.1): the mean of 1 / distance over pairs of
 * nodes, where no path counts as 0. They are low where a seed has few short ways to serve a group.
 *
 * <p>Within a group, pairs and paths stay inside it. From outside, paths lead from any other node
 * to a member, through the whole graph. On a large graph, only a sample of nodes starts paths.
 */
final class Harmonic {
  /** About the most arcs that each of the two centralities visits. */
  private static final long VISITS = 100_000_000;

  private static final int FEWEST_STARTS = 8;

  private final Run run;
  private final Graph graph;
  private final Groups groups;
  private final int starts;
  private final double[] within;
  private final double[] fromOutside;

  Harmonic(Run run, Graph graph, Groups groups) {
    this(
        run,
        graph,
        groups,
        (int) Math.max(FEWEST_STARTS, VISITS / (graph.arcCount() + graph.nodeCount() + 1L)));
  }

  /** Starts paths from at most this many nodes of the graph, and as many of each group. */
  Harmonic(Run run, Graph graph, Groups groups, int starts) {
    this.run = run;
    this.graph = graph;
    this.groups = groups;
    this.starts = starts;
    within = measureWithin();
    fromOutside = measureFromOutside();
  }

  Table table() {
    return new Table(
        "harmonic-centrality",
        List.of("group", "nodes", "within", "from outside"),
        IntStream.range(0, groups.count())
            .mapToObj(
                i ->
                    List.of(
                        groups.name(i),
                        Integer.toString(groups.size(i)),
                        cell(within[i]),
                        cell(fromOutside[i])))
            .toList());
  }

  /** Sets a group's centralities beside those of the median group. */
  String explain(int group) {
    return String.format(
        Locale.ROOT,
        "Its harmonic centrality is %s within (median of all groups: %s) and %s from outside (median: %s)%s; where these are low, one seed protects few members.",
        cell(within[group]),
        cell(median(within)),
        cell(fromOutside[group]),
        cell(median(fromOutside)),
        starts < graph.nodeCount() ? ", from a sample of nodes" : "");
  }

  private double[] measureWithin() {
    double[] means = new double[groups.count()];
    run.parallel(
        means.length,
        () -> {
          Sweep sweep = new Sweep();
          double[] sums = new double[means.length];
          return group -> {
            int[] sample = sample(groups.members(group), run.rng("diagnose within", group));
            for (int start : sample) {
              sweep.addCloseness(start, node -> groups.groupOf(node) == group, sums);
            }
            means[group] = sums[group] / sample.length / Math.max(groups.size(group) - 1, 1);
          };
        });
    return means;
  }

  private double[] measureFromOutside() {
    int[] sample =
        sample(IntStream.range(0, graph.nodeCount()).toArray(), run.rng("diagnose outside", 0));
    double[][] sums = new double[Math.min(sample.length, Long.SIZE)][groups.count()];
    run.parallel(
        sums.length,
        () -> {
          Sweep sweep = new Sweep();
          return task -> {
            for (int i = task; i < sample.length; i += sums.length) {
              int own = groups.groupOf(sample[i]);
              double before = own < 0 ? 0 : sums[task][own];
              sweep.addCloseness(sample[i], node -> true, sums[task]);
              if (own >= 0) {
                sums[task][own] = before;
              }
            }
          };
        });
    int[] inside = groups.countAmong(sample);
    return IntStream.range(0, groups.count())
        .mapToDouble(
            group ->
                Arrays.stream(sums).mapToDouble(part -> part[group]).sum()
                    / Math.max(sample.length - inside[group], 1)
                    / groups.size(group))
        .toArray();
  }

  private int[] sample(int[] nodes, Rng rng) {
    int size = Math.min(starts, nodes.length);
    for (int i = 0; i < size && size < nodes.length; i++) {
      IntArrays.swap(nodes, i, i + rng.nextInt(nodes.length - i));
    }
    return Arrays.copyOf(nodes, size);
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  private static String cell(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  /** Breadth-first searches on one thread. */
  private final class Sweep {
    private final int[] queue = new int[graph.nodeCount()];

    /** One more than each node's distance, or 0. */
    private final int[] level = new int[queue.length];

    /** Adds 1 / distance to the sum of the group of each node that the start reaches. */
    void addCloseness(int start, IntPredicate passable, double[] sums) {
      Adjacency out = graph.out();
      queue[0] = start;
      level[start] = 1;
      int end = 1;
      for (int next = 0; next < end; next++) {
        run.checkpoint();
        int node = queue[next];
        if (next > 0 && groups.groupOf(node) >= 0) {
          sums[groups.groupOf(node)] += 1.0 / (level[node] - 1);
        }
        for (int arc = out.begin(node); arc < out.end(node); arc++) {
          int head = out.neighbor(arc);
          if (level[head] == 0 && passable.test(head)) {
            level[head] = level[node] + 1;
            queue[end++] = head;
          }
        }
      }
      for (int i = 0; i < end; i++) {
        level[queue[i]] = 0;
      }
    }
  }
}
