package dev.grapevine.tlrm.choice;

import dev.grapevine.engine.select.NodeHeap;
import dev.grapevine.tlrm.race.MonteCarlo;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A campaign whose gains come from forward simulation. Like the paper's lazy Fair-MC, it assumes
 * that gains only fall. When greedy asks for a node, those that it will ask for next are simulated
 * in the other lanes.
 */
public final class SimulatedCampaign implements Campaign {
  private final Function<List<int[]>, MonteCarlo.Outcomes> simulations;
  private final Stakes stakes;
  private final int[] candidates;
  private final IntArrayList seeds = new IntArrayList();

  /** The gain that was last given for each candidate. */
  private final double[] lastGain;

  /** What nodes add to the present seeds, by stratum. */
  private Int2ObjectMap<double[]> known;

  private final double[] avoided;

  /**
   * Starts an empty campaign.
   *
   * @param candidates in increasing order
   * @param alone what each node avoids as the only seed; campaigns share it, and fill it as needed
   */
  public SimulatedCampaign(
      Function<List<int[]>, MonteCarlo.Outcomes> simulations,
      Stakes stakes,
      int[] candidates,
      Int2ObjectMap<double[]> alone) {
    this.simulations = simulations;
    this.stakes = stakes;
    this.candidates = candidates;
    known = alone;
    avoided = new double[stakes.losses().length];
    lastGain = new double[candidates.length];
    Arrays.fill(lastGain, Double.POSITIVE_INFINITY);
  }

  @Override
  public int[] candidates() {
    return candidates;
  }

  @Override
  public double gain(int node, Aim aim) {
    double[] added = added(node);
    double gain = 0;
    for (int stratum = 0; stratum < added.length; stratum++) {
      double loss = stakes.losses()[stratum];
      gain += loss == 0 ? 0 : aim.gain(stratum, avoided[stratum] / loss, added[stratum] / loss);
    }
    lastGain[Arrays.binarySearch(candidates, node)] = gain;
    return gain;
  }

  @Override
  public void add(int node, Synergy synergy) {
    double[] added = added(node);
    Arrays.setAll(avoided, stratum -> avoided[stratum] + added[stratum]);
    seeds.add(node);
    lastGain[Arrays.binarySearch(candidates, node)] = Double.NEGATIVE_INFINITY;
    known = new Int2ObjectOpenHashMap<>();
  }

  @Override
  public int[] seeds() {
    return seeds.toIntArray();
  }

  @Override
  public double[] shares() {
    double[] losses = stakes.losses();
    return IntStream.range(0, losses.length)
        .mapToDouble(i -> losses[i] == 0 ? 0 : avoided[i] / losses[i])
        .toArray();
  }

  private double[] added(int node) {
    if (!known.containsKey(node)) {
      IntArrayList batch = IntArrayList.of(node);
      NodeHeap next = new NodeHeap(candidates.clone(), lastGain.clone());
      for (; batch.size() + 1 < MonteCarlo.MOST_CAMPAIGNS && !next.isEmpty(); next.removeTop()) {
        if (next.topNode() != node && !known.containsKey(next.topNode())) {
          batch.add(next.topNode());
        }
      }
      List<int[]> campaigns = new ArrayList<>(List.of(seeds()));
      batch.forEach(
          (int other) ->
              campaigns.add(IntStream.concat(seeds.intStream(), IntStream.of(other)).toArray()));
      MonteCarlo.Outcomes outcomes = simulations.apply(campaigns);
      double[] before = outcomes.avoided(0);
      for (int i = 0; i < batch.size(); i++) {
        double[] added = outcomes.avoided(i + 1);
        Arrays.setAll(added, stratum -> added[stratum] - before[stratum]);
        known.put(batch.getInt(i), added);
      }
    }
    return known.get(node);
  }
}
