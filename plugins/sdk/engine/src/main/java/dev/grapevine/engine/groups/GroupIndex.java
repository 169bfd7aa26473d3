package dev.grapevine.engine.groups;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Several pools of node sets, called strata, indexed together so that a {@link GroupCoverage} can
 * follow its share of each. It never changes, and threads may share it.
 *
 * <p>On a small graph every allowed node is a candidate. On a large one, the candidates are the
 * nodes in the most samples of some stratum. So it serves to choose, and never to bound an optimum.
 */
public final class GroupIndex implements AutoCloseable {
  final int strata;
  final int[] slotOf;

  /** The share of its stratum that one sample stands for. */
  final double[] unit;

  /** How many samples hold each candidate, by slot and then by stratum. */
  final int[] counts;

  /** For each stratum, the samples that hold several candidates, as slots. */
  final SampleBlock[] shared;

  final SampleIndex index;
  private final int[] candidates;
  private final List<Run.Reservation> memory = Collections.synchronizedList(new ArrayList<>());

  /**
   * Indexes the pools at their present size. Negative values in a sample are ignored.
   *
   * @param keep allowed nodes that must be candidates, such as an earlier selection
   */
  public GroupIndex(Run run, int nodeCount, Constraint constraint, List<Pool> pools, int[] keep) {
    strata = pools.size();
    candidates = Candidates.choose(run, nodeCount, constraint, pools, keep);
    slotOf = new int[nodeCount];
    Arrays.fill(slotOf, -1);
    for (int slot = 0; slot < candidates.length; slot++) {
      slotOf[candidates[slot]] = slot;
    }
    unit = pools.stream().mapToDouble(pool -> 1.0 / pool.draws()).toArray();
    long table = (long) candidates.length * strata;
    // The budget covers a coverage for each thread and a few more, so they need no claim.
    long copies = run.threads() + 3L;
    memory.add(
        run.reserve(
            table < Integer.MAX_VALUE - 8 ? Integer.BYTES * table * (copies + 1) : Long.MAX_VALUE));
    counts = new int[(int) table];
    shared = new SampleBlock[strata];
    List<List<SampleBlock>> blocks = pools.stream().map(Pool::blocks).toList();
    run.parallel(
        strata, () -> stratum -> shared[stratum] = reduce(run, stratum, blocks.get(stratum)));
    index = new SampleIndex(run, Arrays.asList(shared), candidates.length);
    memory.add(run.reserve(Integer.BYTES * copies * index.sampleCount()));
  }

  public int strata() {
    return strata;
  }

  /** The nodes that may be chosen, in increasing order, in a new array. */
  public int[] candidates() {
    return candidates.clone();
  }

  /** The size of the index, which is about the work of adding every candidate. */
  public long entries() {
    return index.begin(candidates.length);
  }

  /** Starts an empty selection. */
  public GroupCoverage start() {
    return new GroupCoverage(this);
  }

  /** Starts an empty selection that will only grow. */
  public GrowingCoverage grow() {
    return new GrowingCoverage(this);
  }

  @Override
  public void close() {
    index.close();
    memory.forEach(Run.Reservation::close);
  }

  /** Counts a stratum's samples, and keeps those on which candidates compete. */
  private SampleBlock reduce(Run run, int stratum, List<SampleBlock> blocks) {
    List<Run.Reservation> scratch = new ArrayList<>();
    BlockWriter writer = new BlockWriter(() -> {}, bytes -> scratch.add(run.reserve(bytes)));
    int[] held = new int[candidates.length];
    int[] slots = new int[candidates.length + 1];
    for (SampleBlock block : blocks) {
      run.checkpoint();
      int[] nodes = block.values();
      for (int sample = 0; sample < block.size(); sample++) {
        int size = 0;
        for (int i = block.begin(sample), end = block.end(sample); i < end; i++) {
          int slot = nodes[i] < 0 ? -1 : slotOf[nodes[i]];
          if (slot >= 0) {
            slots[size++] = slot;
            held[slot]++;
          }
        }
        if (size > 1) {
          writer.accept(slots, 0, size);
        }
      }
    }
    for (int slot = 0; slot < held.length; slot++) {
      counts[slot * strata + stratum] = held[slot];
    }
    SampleBlock kept = writer.finish();
    scratch.forEach(Run.Reservation::close);
    memory.add(run.reserve(kept.bytes()));
    return kept;
  }
}
