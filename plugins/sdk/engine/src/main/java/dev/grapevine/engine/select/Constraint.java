package dev.grapevine.engine.select;

import dev.grapevine.api.graph.NodeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The feasible selections: at most k nodes, and between a least and a most from each of some
 * disjoint parts. A plain budget has one part. The sets that can still be completed form a matroid.
 *
 * <p>Two refinements come on top. With {@link #costing}, the nodes must also fit a budget, and the
 * sets are no longer a matroid. With {@link #including}, every selection starts with given nodes.
 */
public final class Constraint {
  /** The part of a node that may not be chosen. */
  public static final int BARRED = -1;

  /** Decimal costs that add up to the budget exactly must fit, whatever their binary sum is. */
  private static final double ROUNDING = 1e-12;

  private final int k;
  private final IntUnaryOperator partOf;
  private final int[] least;
  private final int[] most;
  private final int[] included;
  private final @Nullable Costs costs;

  /**
   * What the nodes cost, and may cost together.
   *
   * @param cheapest the least that an allowed node costs
   * @param reserves for each part, its cheapest nodes, as many as its least, in order of cost
   */
  private record Costs(double[] byNode, double budget, double cheapest, int[][] reserves) {}

  private Constraint(
      int k,
      IntUnaryOperator partOf,
      int[] least,
      int[] most,
      int[] included,
      @Nullable Costs costs) {
    this.k = k;
    this.partOf = partOf;
    this.least = least;
    this.most = most;
    this.included = included;
    this.costs = costs;
  }

  /** At most k nodes, none of them excluded. */
  public static Constraint budget(int k, NodeSet excluded) {
    return new Constraint(
        k,
        node -> excluded.contains(node) ? BARRED : 0,
        new int[] {0},
        new int[] {k},
        new int[0],
        null);
  }

  /**
   * At most k nodes, within each part's quota. The quotas must be feasible: the leasts sum to at
   * most k, and none is above its part's most or size.
   *
   * @param partByNode each node's part, or {@link #BARRED}
   */
  public static Constraint quotas(int k, int[] partByNode, int[] least, int[] most) {
    return new Constraint(
        k, node -> partByNode[node], least.clone(), capped(most, k), new int[0], null);
  }

  /**
   * The same, where the chosen nodes also cost at most a budget together. A node that costs more is
   * barred, and k falls to the most nodes that the budget buys.
   *
   * @param costByNode not negative; the array is kept
   * @throws IllegalArgumentException if the lower quotas or the included nodes cost more
   */
  public Constraint costing(double[] costByNode, double budget) {
    double limit = budget * (1 + ROUNDING);
    IntUnaryOperator affordable = node -> costByNode[node] > limit ? BARRED : partOf(node);
    int[] byCost = IntStream.range(0, costByNode.length).filter(this::allows).toArray();
    IntArrays.stableSort(byCost, (a, b) -> Double.compare(costByNode[a], costByNode[b]));
    double[] sorted = Arrays.stream(byCost).mapToDouble(node -> costByNode[node]).toArray();
    int bought = 0;
    for (double left = limit; bought < Math.min(k, sorted.length) && sorted[bought] <= left; ) {
      left -= sorted[bought++];
    }
    int[][] reserves = new int[parts()][];
    Arrays.setAll(reserves, part -> new int[least[part]]);
    int[] filled = new int[parts()];
    for (int node : byCost) {
      int part = partOf(node);
      if (filled[part] < least[part]) {
        reserves[part][filled[part]++] = node;
      }
    }
    if (Arrays.stream(reserves)
            .flatMapToInt(Arrays::stream)
            .mapToDouble(node -> costByNode[node])
            .sum()
        > limit) {
      throw new IllegalArgumentException("the lower quotas cost more than the budget");
    }
    Costs priced = new Costs(costByNode, limit, sorted.length == 0 ? 0 : sorted[0], reserves);
    return new Constraint(bought, affordable, least, capped(most, bought), new int[0], priced)
        .including(NodeSet.of(included));
  }

  /**
   * The same, where every selection starts with these nodes. They count towards k, the quotas and
   * the budget.
   *
   * @throws IllegalArgumentException if they do not fit
   */
  public Constraint including(NodeSet nodes) {
    return new Constraint(k, partOf, least, most, startWith(nodes.toArray()).nodes(), costs);
  }

  /** The most nodes in a selection, with the included ones. */
  public int k() {
    return k;
  }

  /** The nodes that lead every selection, in a new array. */
  public int[] included() {
    return included.clone();
  }

  public boolean hasCosts() {
    return costs != null;
  }

  /** What a node costs, which is 1 where there are no costs. */
  public double cost(int node) {
    return costs == null ? 1 : costs.byNode()[node];
  }

  /** What a selection may cost, which is k where there are no costs. */
  public double costLimit() {
    return costs == null ? k : costs.budget();
  }

  public int parts() {
    return least.length;
  }

  /** The node's part, or {@link #BARRED}. */
  public int partOf(int node) {
    return partOf.applyAsInt(node);
  }

  /** Whether the node may be chosen at all. */
  public boolean allows(int node) {
    int part = partOf(node);
    return part != BARRED && most[part] > 0;
  }

  public int least(int part) {
    return least[part];
  }

  public int most(int part) {
    return most[part];
  }

  /** How much of the budget no lower quota claims. */
  public int unclaimed() {
    return k - Arrays.stream(least).sum();
  }

  /** Starts a selection that holds only the included nodes. */
  public Selection start() {
    Selection selection = new Selection();
    Arrays.stream(included).forEach(selection::add);
    return selection;
  }

  /**
   * Starts a selection with the included nodes, and then the rest of these.
   *
   * @throws IllegalArgumentException if they do not fit
   */
  public Selection startWith(int[] nodes) {
    Selection selection = start();
    Arrays.stream(nodes).filter(node -> !selection.contains(node)).forEach(selection::add);
    return selection;
  }

  /** The included nodes, and then each of these that still fits. */
  public int[] takeInOrder(IntStream nodes) {
    Selection selection = start();
    nodes
        .takeWhile(node -> !selection.isFull())
        .forEachOrdered(
            node -> {
              if (selection.canAdd(node)) {
                selection.add(node);
              }
            });
    return selection.nodes();
  }

  private static int[] capped(int[] most, int k) {
    return Arrays.stream(most).map(cap -> Math.min(cap, k)).toArray();
  }

  /** A selection that grows, and that can always still be completed to meet every quota. */
  public final class Selection {
    private final IntArrayList nodes = new IntArrayList();
    private final BitSet members = new BitSet();
    private final int[] chosen = new int[parts()];
    private int unclaimed = unclaimed();

    /** With costs, the cheapest nodes that would meet each part's open quota, in order of cost. */
    private final List<IntArrayList> reserves = new ArrayList<>();

    /** What the nodes and those reserves leave of the budget. */
    private double spare = costLimit();

    private Selection() {
      for (int part = 0; costs != null && part < parts(); part++) {
        reserves.add(new IntArrayList(costs.reserves()[part]));
        spare -= reserves.get(part).intStream().mapToDouble(Constraint.this::cost).sum();
      }
    }

    /** Whether the part can take another node. Once it cannot, it never can again. */
    public boolean hasRoom(int part) {
      return chosen[part] < least[part] || (unclaimed > 0 && chosen[part] < most[part]);
    }

    public boolean contains(int node) {
      return members.get(node);
    }

    /** Whether the node fits. Once it does not, it never does again. */
    public boolean canAdd(int node) {
      int part = partOf(node);
      return part != BARRED
          && hasRoom(part)
          && !members.get(node)
          && (costs == null || extraCost(node, part) <= Math.max(spare, 0));
    }

    public void add(int node) {
      if (!canAdd(node)) {
        throw new IllegalArgumentException("node " + node + " does not fit the selection");
      }
      int part = partOf(node);
      if (costs != null) {
        spare -= extraCost(node, part);
        IntArrayList reserve = reserves.get(part);
        if (!reserve.isEmpty() && !reserve.rem(node)) {
          reserve.popInt();
        }
      }
      unclaimed -= chosen[part]++ < least[part] ? 0 : 1;
      members.set(node);
      nodes.add(node);
    }

    /** Adds the lowest nodes that meet the lower quotas still open, and returns them. */
    public int[] fillQuotas() {
      int before = nodes.size();
      for (int node = 0; nodes.size() + unclaimed < k; node++) {
        if (canAdd(node) && chosen[partOf(node)] < least[partOf(node)]) {
          add(node);
        }
      }
      return nodes.subList(before, nodes.size()).toIntArray();
    }

    /** Whether it holds k nodes, or meets the quotas and cannot pay for the cheapest node. */
    public boolean isFull() {
      return nodes.size() == k
          || (costs != null
              && nodes.size() + unclaimed == k
              && Math.max(spare, 0) < costs.cheapest());
    }

    /** The nodes in the order added. */
    public int[] nodes() {
      return nodes.toIntArray();
    }

    /** A node under an open quota frees the costliest of that quota's reserve. */
    private double extraCost(int node, int part) {
      IntArrayList reserve = reserves.get(part);
      return Math.max(0, cost(node) - (reserve.isEmpty() ? 0 : cost(reserve.topInt())));
    }
  }
}
