package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.Grass;
import dev.grapevine.tlrm.Side;
import dev.grapevine.tlrm.model.Scenario;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The samples of a round as masks: for each sample, its nodes and the cuts that hold each, and the
 * same for each node. A node in all cuts that is no savior fails for a reason which the cuts do not
 * show, and is left out.
 */
final class CutIndex implements AutoCloseable {
  /** Each sample lists a node, and then the complement of its mask. */
  private final List<SampleBlock> blocks;

  private final SampleIndex index;
  private final Run.Reservation memory;
  private final byte[] masks;
  private final int[] blockOf;
  private final byte[] allCuts;
  private final int[] strata;
  private final int[] candidates;

  CutIndex(Run run, Scenario scenario, Constraint budget, List<SampleBlock> samples) {
    memory = run.reserve(3 * samples.stream().mapToLong(SampleBlock::bytes).sum());
    SampleBlock[] masked = new SampleBlock[samples.size()];
    run.parallel(masked.length, () -> block -> masked[block] = mask(run, samples.get(block)));
    blocks = Arrays.asList(masked);
    int nodeCount = scenario.graph().nodeCount();
    index = new SampleIndex(run, blocks, nodeCount);
    NodeSet included = NodeSet.of(budget.included());
    candidates =
        IntStream.range(0, nodeCount)
            .filter(
                node -> included.contains(node) || (end(node) > begin(node) && budget.allows(node)))
            .toArray();
    masks = new byte[begin(nodeCount)];
    blockOf = new int[index.sampleCount()];
    allCuts = new byte[blockOf.length];
    strata = new int[blockOf.length];
    int[] filled = new int[nodeCount];
    for (int block = 0, sample = 0; block < masked.length; block++) {
      run.checkpoint();
      int[] values = masked[block].values();
      for (int own = 0; own < masked[block].size(); own++, sample++) {
        blockOf[sample] = block;
        strata[sample] = scenario.strata().of(Grass.root(samples.get(block), own));
        allCuts[sample] = (byte) ~values[masked[block].begin(own)];
        for (int i = masked[block].begin(own) + 1; i < masked[block].end(own); i += 2) {
          masks[begin(values[i]) + filled[values[i]]++] = (byte) ~values[i + 1];
        }
      }
    }
  }

  /** Takes a node of a sample, and the mask of the cuts that hold it. */
  @FunctionalInterface
  interface Member {
    void accept(int node, int cuts);
  }

  int[] candidates() {
    return candidates;
  }

  /** The mask of all cuts of each sample, in a new array. */
  byte[] allCuts() {
    return allCuts.clone();
  }

  int stratum(int sample) {
    return strata[sample];
  }

  /** The first of a node's entries, each of which has a sample and a mask. */
  int begin(int node) {
    return index.begin(node);
  }

  int end(int node) {
    return index.end(node);
  }

  int sample(int entry) {
    return index.sample(entry);
  }

  int mask(int entry) {
    return masks[entry];
  }

  void forEachMember(int sample, Member member) {
    SampleBlock block = blocks.get(blockOf[sample]);
    int own = sample - index.firstSample(blockOf[sample]);
    for (int i = block.begin(own) + 1; i < block.end(own); i += 2) {
      member.accept(block.values()[i], ~block.values()[i + 1]);
    }
  }

  @Override
  public void close() {
    index.close();
    memory.close();
  }

  private static SampleBlock mask(Run run, SampleBlock block) {
    BlockWriter writer = new BlockWriter(run::checkpoint, bytes -> {});
    LongArrayList members = new LongArrayList();
    IntArrayList masked = new IntArrayList();
    int[] values = block.values();
    for (int sample = 0; sample < block.size(); sample++) {
      int lowerEnd = Grass.setEnd(block, sample, Side.LOWER);
      int cuts = 0;
      members.clear();
      for (int i = lowerEnd; i < block.end(sample); i++) {
        if (values[i] < 0) {
          cuts++;
        } else {
          members.add((long) values[i] << Integer.SIZE | 1L << cuts);
        }
      }
      int all = (1 << cuts) - 1;
      masked.clear();
      masked.add(~all);
      for (int i = Grass.setBegin(block, sample); i < lowerEnd; i++) {
        masked.add(values[i]);
        masked.add(~all);
      }
      Arrays.sort(members.elements(), 0, members.size());
      for (int i = 0; i < members.size(); ) {
        int node = (int) (members.getLong(i) >>> Integer.SIZE);
        int mask = 0;
        while (i < members.size() && members.getLong(i) >>> Integer.SIZE == node) {
          mask |= (int) members.getLong(i++);
        }
        if (mask != all) {
          masked.add(node);
          masked.add(~mask);
        }
      }
      writer.accept(masked);
    }
    return writer.finish();
  }
}
