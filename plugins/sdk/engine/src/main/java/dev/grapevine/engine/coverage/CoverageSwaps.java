package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.select.SwapSearch;
import java.util.Arrays;
import java.util.List;

/** Improves greedy's selection by swaps, where the dual shows that it may have left something. */
final class CoverageSwaps implements SwapSearch.Objective {
  /** A smaller gap, as a part of greedy's count, is mostly the dual's own. */
  private static final double GAP = 0.03;

  /** A gap below this many standard deviations of that count would only fit the samples' noise. */
  private static final double NOISE = 2;

  private static final long LEAST_EFFORT = 1 << 20;

  private final Run run;
  private final Shortlist list;

  /** How many chosen nodes each shared sample holds. */
  private final int[] hits;

  /** For each slot, its samples that no other chosen node holds, once it is not chosen itself. */
  private final int[] gains;

  private CoverageSwaps(Run run, Shortlist list) {
    this.run = run;
    this.list = list;
    hits = new int[list.index.sampleCount()];
    gains = new int[list.nodes.length];
    Arrays.setAll(gains, slot -> list.alone[slot] + list.index.end(slot) - list.index.begin(slot));
  }

  /**
   * A cover that hits at least as many samples as greedy's.
   *
   * @param greedy what {@code coverage} last found, on this pool
   * @param sentinels how many of its first picks must stay
   */
  static Cover improve(
      Run run, int nodeCount, MaxCoverage coverage, Pool pool, int sentinels, Cover greedy) {
    double gap = greedy.bound() - greedy.hit();
    int[] before = greedy.picks().stream().mapToInt(Pick::node).toArray();
    if (before.length == sentinels
        || gap <= Math.max(GAP * greedy.hit(), NOISE * Math.sqrt((double) greedy.hit()))) {
      return greedy;
    }
    int[] after;
    // A node must be in more samples than one of the chosen would lose by leaving.
    try (Shortlist list =
        coverage.shortlist(
            pool, Math.max(0, leastLoss(run, nodeCount, coverage, pool, before) - 1))) {
      CoverageSwaps swaps = new CoverageSwaps(run, list);
      Arrays.stream(before).forEach(swaps::add);
      long effort = Math.max(LEAST_EFFORT, 4L * list.index.begin(list.nodes.length));
      after =
          SwapSearch.improve(run, list.constraint, swaps, before, sentinels, list.nodes, effort);
    }
    if (Arrays.equals(before, after)) {
      return greedy;
    }
    List<Pick> picks = coverage.allGains(pool, after);
    long hit = picks.stream().mapToLong(pick -> (long) pick.gain()).sum();
    // The dual aims at the best count known, so a much better one is worth a second descent.
    double bound =
        hit - greedy.hit() > gap / 2 ? coverage.cover(pool, after).bound() : greedy.bound();
    return new Cover(picks, hit, Math.min(bound, greedy.bound()));
  }

  @Override
  public double gain(int node) {
    return list.slotOf(node) < 0 ? 0 : gains[list.slotOf(node)];
  }

  @Override
  public void add(int node) {
    change(list.slotOf(node), 1);
  }

  @Override
  public void remove(int node) {
    change(list.slotOf(node), -1);
  }

  /** A node that only fills a quota may be in no sample, and has no slot. */
  private void change(int slot, int sign) {
    if (slot < 0) {
      return;
    }
    SampleIndex index = list.index;
    for (int i = index.begin(slot), block = 0; i < index.end(slot); i++) {
      int sample = index.sample(i);
      hits[sample] += sign;
      if (hits[sample] == Math.max(sign, 0)) {
        run.checkpoint();
        while (index.firstSample(block + 1) <= sample) {
          block++;
        }
        SampleBlock members = list.shared.get(block);
        int local = sample - index.firstSample(block);
        for (int j = members.begin(local); j < members.end(local); j++) {
          gains[members.values()[j]] -= sign;
        }
      }
    }
  }

  /** The fewest samples that one of the nodes is alone in hitting. */
  private static int leastLoss(
      Run run, int nodeCount, MaxCoverage coverage, Pool pool, int[] nodes) {
    NodeSet chosen = NodeSet.of(nodes);
    int[] loss = new int[nodeCount];
    for (SampleBlock block : pool.blocks()) {
      run.checkpoint();
      for (int sample = 0; sample < block.size(); sample++) {
        int holder = 0;
        int holders = 0;
        for (int i = block.begin(sample); i < block.end(sample) && holders < 2; i++) {
          int node = block.values()[i];
          if (node >= 0 && chosen.contains(node)) {
            holder = node;
            holders++;
          }
        }
        loss[holder] += holders == 1 ? 1 : 0;
      }
    }
    return Arrays.stream(nodes)
        .map(node -> loss[node] + coverage.exactSamples(node, pool.draws()))
        .min()
        .orElse(0);
  }
}
