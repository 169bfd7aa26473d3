package dev.grapevine.rcm;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.sampling.DerivedPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntPredicate;

/** What is read off a whole pool of {@link PrrGraph}s. */
final class PrrPools {
  private PrrPools() {}

  /** For each graph, the labels that win it on their own (Φ), or else all of its labels (Ψ). */
  static Pool labels(Run run, Pool graphs, boolean criticalOnly) {
    return new DerivedPool(
        run,
        graphs,
        () -> {
          PrrGraph graph = new PrrGraph();
          IntArrayList labels = new IntArrayList();
          IntPredicate arcs = criticalOnly ? graph::isCritical : arc -> true;
          return (values, from, to, sink) -> {
            graph.moveTo(values, from, to);
            labels.clear();
            graph.addLabels(arcs, labels);
            sink.accept(labels);
          };
        });
  }

  /** How many graphs some boosts win within the part that was explored. */
  static long wins(Run run, Pool graphs, NodeSet boosted) {
    List<SampleBlock> blocks = graphs.blocks();
    LongAdder wins = new LongAdder();
    run.parallel(
        blocks.size(),
        () -> {
          PrrGraph graph = new PrrGraph();
          return task -> {
            SampleBlock block = blocks.get(task);
            for (int sample = 0; sample < block.size(); sample++) {
              graph.moveTo(block.values(), block.begin(sample), block.end(sample));
              wins.add(graph.isWonBy(boosted) ? 1 : 0);
            }
          };
        });
    return wins.sum();
  }
}
