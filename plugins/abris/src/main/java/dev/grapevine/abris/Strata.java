package dev.grapevine.abris;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.internal.walks.SomeLiveArc;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the roots of samples come from. Stratum g draws them from group g, so a group of one node
 * is measured as well as any. Some disjoint groups and a last stratum, of the remaining nodes, add
 * up to the spread.
 *
 * <p>A root with no live arc in is reached only as a seed. Where that case is the usual one it is
 * counted exactly, and the strata draw the other: each root in proportion to its {@link #chance}.
 */
final class Strata {
  /** Drawing only roots with a live arc repays where fewer than this part have one. */
  private static final double MOST_LIVE = 0.5;

  private static final int PROBES = 512;

  final FairSpread model;
  final Cells cells;
  private final double @Nullable [] chances;
  private final List<Stratum> strata;
  private final int[] sizes;
  private final BitSet inSpread = new BitSet();
  private final BitSet remaining = new BitSet();
  private final double[] drawnByCell;

  /** About the memory that the strata of a problem take. */
  static long bytes(FairSpread model) {
    long members = IntStream.rangeClosed(0, model.everyone()).mapToLong(model::size).sum();
    return (2 * Integer.BYTES + Double.BYTES) * members;
  }

  Strata(FairSpread model) {
    this.model = model;
    cells = new Cells(model);
    chances = liveShare(model) < MOST_LIVE ? liveChances(model) : null;
    remaining.set(0, model.graph().nodeCount());
    List<int[]> members =
        new ArrayList<>(
            IntStream.range(0, model.everyone()).mapToObj(model.groups()::members).toList());
    for (int group : largestFirst()) {
      if (Arrays.stream(members.get(group)).allMatch(remaining::get)) {
        inSpread.set(group);
        Arrays.stream(members.get(group)).forEach(remaining::clear);
      }
    }
    if (!remaining.isEmpty()) {
      inSpread.set(members.size());
      members.add(remaining.stream().toArray());
    }
    sizes = members.stream().mapToInt(nodes -> nodes.length).toArray();
    strata = members.stream().map(nodes -> Stratum.of(model.diffusion(), nodes, chances)).toList();
    drawnByCell = new double[cells.count()];
    for (int node = 0; node < model.graph().nodeCount(); node++) {
      drawnByCell[cells.of(node)] += chance(node);
    }
  }

  int count() {
    return sizes.length;
  }

  /** The chance of the case that samples stand for: that the node has a live arc in, or else 1. */
  double chance(int node) {
    return chances == null ? 1 : chances[node];
  }

  /** The sum of the chances of a cell's nodes. */
  double drawn(int cell) {
    return drawnByCell[cell];
  }

  /** The part of a stratum that its samples stand for. It has no samples if that is 0. */
  double scale(int stratum) {
    return strata.get(stratum).total() / sizes[stratum];
  }

  /** How much the stratum's share counts in the share of all nodes. */
  double spreadPart(int stratum) {
    return inSpread.get(stratum) ? (double) sizes[stratum] / model.graph().nodeCount() : 0;
  }

  Stratum get(int stratum) {
    return strata.get(stratum);
  }

  /** For each cell, the expected number of samples for each unit of its roots' chance. */
  double[] densities(long[] draws) {
    double[] own = new double[count()];
    Arrays.setAll(own, i -> draws[i] == 0 ? 0 : draws[i] / (scale(i) * sizes[i]));
    double[] densities = new double[cells.count()];
    Arrays.setAll(densities, cell -> of(cell).mapToDouble(i -> own[i]).sum());
    return densities;
  }

  /** The strata that hold a cell. */
  IntStream of(int cell) {
    int[] shares = cells.shares(cell);
    boolean remains = Arrays.stream(shares, 0, shares.length - 1).noneMatch(inSpread::get);
    return Arrays.stream(shares, 0, remains ? shares.length : shares.length - 1);
  }

  /** The part of each stratum's share that no sample stands for. */
  double[] exactShares(int[] seeds) {
    double[] shares = new double[count()];
    for (int seed : seeds) {
      of(cells.of(seed)).forEach(i -> shares[i] += (1 - chance(seed)) / sizes[i]);
    }
    return shares;
  }

  /** The shares of the groups and of all nodes, from those of the strata. */
  double[] toShares(double[] byStratum) {
    double[] shares = Arrays.copyOf(byStratum, model.everyone() + 1);
    shares[model.everyone()] =
        IntStream.range(0, count()).mapToDouble(i -> spreadPart(i) * byStratum[i]).sum();
    return shares;
  }

  /** The shares of the strata, from those of the groups and of all nodes. */
  double[] byStratum(double[] shares) {
    int last = model.everyone();
    double[] byStratum = Arrays.copyOf(shares, count());
    if (count() > last) {
      double others = IntStream.range(0, last).mapToDouble(i -> spreadPart(i) * shares[i]).sum();
      byStratum[last] = Math.max(0, Math.min(1, (shares[last] - others) / spreadPart(last)));
    }
    return byStratum;
  }

  /** About the part of the nodes that have a live arc in, by a fixed probe. */
  private static double liveShare(FairSpread model) {
    Graph graph = model.graph();
    int probes = Math.min(PROBES, graph.nodeCount());
    return IntStream.range(0, probes)
        .map(probe -> (int) ((probe + 0.5) * graph.nodeCount() / probes))
        .mapToDouble(node -> SomeLiveArc.chance(graph.in(), model.diffusion(), node))
        .average()
        .orElseThrow();
  }

  private static double[] liveChances(FairSpread model) {
    SomeLiveArc arcs = SomeLiveArc.of(model.graph(), model.diffusion());
    return IntStream.range(0, model.graph().nodeCount()).mapToDouble(arcs::chance).toArray();
  }

  private List<Integer> largestFirst() {
    return IntStream.range(0, model.everyone())
        .boxed()
        .sorted(Comparator.comparingInt(group -> -model.size(group)))
        .toList();
  }
}
