package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.internal.dual.Cuts;
import dev.grapevine.engine.internal.dual.Dual;
import dev.grapevine.engine.internal.dual.Pricing;
import dev.grapevine.engine.internal.select.CostGreedy;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of greedy over a {@link Shortlist}, after the included nodes and the sentinels. */
final class ShortlistGreedy implements LazyGreedy.CheapGains {
  /** With costs and quotas, so many charges for a unit of cost are tried. */
  private static final int CHARGES = 8;

  /** With costs, greedy also starts from so many of the largest nodes that it left out. */
  private static final int MOST_STARTS = 12;

  /** A node is worth starting from if it is in this part of as many samples as greedy hits. */
  private static final double LARGE_NODE = 0.05;

  /** With this part of the budget unspent, any node at all might have been worth taking. */
  private static final double UNSPENT = 0.02;

  private final Run run;
  private final Shortlist list;
  private final Constraint constraint;
  private final int[] counts;
  private final Constraint.Selection selection;
  private final List<Pick> picks = new ArrayList<>();
  private final boolean[] chosen;
  private final int[] hits;
  private final long[] covered;
  private final double[] lastGain;
  private final int[] taken;
  private final int[] sentinels;
  private boolean isUndercharged;
  private double lastFreeGain = Double.POSITIVE_INFINITY;
  private double lowestRate = Double.POSITIVE_INFINITY;

  /** Chooses by gain, or where there are costs by gain for cost. */
  ShortlistGreedy(Run run, Shortlist list, int[] counts, int[] sentinels) {
    this(run, list, counts, sentinels, Double.NaN);
  }

  /**
   * Chooses first by gain less a charge for the cost, and then as usual.
   *
   * @param charge for a unit of cost, or NaN to skip that stage
   */
  private ShortlistGreedy(Run run, Shortlist list, int[] counts, int[] sentinels, double charge) {
    this.run = run;
    this.list = list;
    this.counts = counts;
    this.sentinels = sentinels;
    constraint = list.constraint;
    selection = constraint.start();
    chosen = new boolean[list.nodes.length];
    hits = new int[list.index.sampleCount()];
    covered = new long[hits.length / Long.SIZE + 1];
    lastGain = new double[constraint.parts()];
    taken = new int[constraint.parts()];
    Arrays.fill(lastGain, Double.POSITIVE_INFINITY);
    for (int node : selection.nodes()) {
      taken[constraint.partOf(node)]++;
      picks.add(Pick.seed(node, (double) list.wonBy[picks.size()]));
    }
    Arrays.stream(sentinels).filter(node -> !selection.contains(node)).forEach(this::startFrom);
    if (!Double.isNaN(charge)) {
      CostGreedy.Rank charged = (node, gain) -> gain - charge * constraint.cost(node);
      CostGreedy.extend(run, charged, selection, list.nodes.clone(), ceilings(), this)
          .forEach(this::record);
      // Any node that is still worth its charge was refused for its cost.
      isUndercharged =
          Arrays.stream(list.nodes)
              .filter(
                  node -> !selection.contains(node) && selection.hasRoom(constraint.partOf(node)))
              .anyMatch(node -> charged.of(node, gain(node)) > 0);
    }
    CostGreedy.extend(run, constraint, selection, list.nodes.clone(), ceilings(), this)
        .forEach(this::record);
  }

  /** With costs, the best of this run and some others, one of which holds the best single node. */
  ShortlistGreedy orBetter() {
    if (!constraint.hasCosts()) {
      return this;
    }
    Constraint.Selection start = constraint.startWith(sentinels);
    Stream<ShortlistGreedy> fromLarge =
        Arrays.stream(list.nodes)
            .filter(node -> counts[node] >= LARGE_NODE * hit())
            .filter(node -> start.canAdd(node) && !selection.contains(node))
            .boxed()
            .sorted(Comparator.comparingInt(node -> -counts[node]))
            .limit(MOST_STARTS)
            .map(node -> IntStream.concat(Arrays.stream(sentinels), IntStream.of(node)).toArray())
            .map(first -> new ShortlistGreedy(run, list, counts, first));
    return fromLarge.reduce(better(charged()), ShortlistGreedy::better);
  }

  /**
   * Plain greedy, as a charge of 0. Cheap nodes would use up the quotas and leave the budget, so
   * with quotas it bisects for the charge at which the budget is just spent.
   */
  private ShortlistGreedy charged() {
    ShortlistGreedy best = new ShortlistGreedy(run, list, counts, sentinels, 0);
    double low = 0;
    double high = 2.0 * Math.max(hit(), best.hit()) / constraint.costLimit();
    for (int step = 0; constraint.parts() > 1 && Double.isFinite(high) && step < CHARGES; step++) {
      double charge = (low + high) / 2;
      ShortlistGreedy tried = new ShortlistGreedy(run, list, counts, sentinels, charge);
      best = best.better(tried);
      low = tried.isUndercharged ? charge : low;
      high = tried.isUndercharged ? high : charge;
    }
    return best;
  }

  private ShortlistGreedy better(ShortlistGreedy other) {
    return other.hit() > hit() ? other : this;
  }

  @Override
  public double gain(int node) {
    return list.gain(list.slotOf(node), covered);
  }

  @Override
  public IntToDoubleFunction forThread() {
    return this::gain;
  }

  @Override
  public void add(int node) {
    int slot = list.slotOf(node);
    chosen[slot] = true;
    for (int i = list.index.begin(slot), end = list.index.end(slot); i < end; i++) {
      int sample = list.index.sample(i);
      hits[sample]++;
      covered[sample >>> 6] |= 1L << sample;
    }
  }

  /** A node of this part that is in fewer samples than this would not have been chosen. */
  double closingGain(int part) {
    if (selection.hasRoom(part)) {
      return 0;
    }
    double gain =
        taken[part] == constraint.most(part)
            ? lastGain[part]
            : Math.min(lastGain[part], lastFreeGain);
    // Where a sentinel took the last place, no gain says how low the dual must look.
    boolean unknown =
        gain == Double.POSITIVE_INFINITY && sentinels.length > 0 && list.room.most()[part] > 0;
    return unknown ? 0 : gain;
  }

  /** The same for a node's count over its cost. */
  double closingRate() {
    boolean open =
        Room.left(constraint, selection.nodes()) > UNSPENT * constraint.costLimit()
            || IntStream.range(0, taken.length)
                .anyMatch(part -> taken[part] < constraint.least(part));
    return open || lowestRate == Double.POSITIVE_INFINITY ? 0 : lowestRate;
  }

  List<Pick> picks() {
    return picks;
  }

  long hit() {
    return picks.stream().mapToLong(pick -> (long) pick.gain()).sum();
  }

  /** Meets the quotas that are still open, and bounds the optimum by the dual. */
  Cover finish() {
    for (int node : selection.fillQuotas()) {
      picks.add(Pick.seed(node, 0));
    }
    Cuts cuts = new Cuts(list.shared, list.index, null, list.alone, list.cut, list.stored);
    Pricing pricing =
        constraint.hasCosts()
            ? new PriciestPurchase(list)
            : (price, unit, marks) -> PriciestSet.mark(list, price, unit, marks);
    return new Cover(picks, hit(), Dual.nearGreedy(run, cuts, pricing, chosen, hits, hit()));
  }

  private double[] ceilings() {
    return Arrays.stream(list.nodes).mapToDouble(node -> counts[node]).toArray();
  }

  private void record(Pick pick) {
    picks.add(pick);
    int part = constraint.partOf(pick.node());
    lastGain[part] = pick.gain();
    lastFreeGain = ++taken[part] > constraint.least(part) ? pick.gain() : lastFreeGain;
    lowestRate = Math.min(lowestRate, pick.gain() / CostGreedy.divisor(constraint, pick.node()));
  }

  private void startFrom(int node) {
    selection.add(node);
    taken[constraint.partOf(node)]++;
    int slot = list.slotOf(node);
    // A sampler that ignores the sentinels leaves them in its sets, where they may overlap.
    int won = slot < 0 ? 0 : list.overlap(slot, covered) + list.setAside[slot];
    picks.add(Pick.seed(node, counts[node] - won));
    if (slot >= 0) {
      add(node);
    }
  }
}
