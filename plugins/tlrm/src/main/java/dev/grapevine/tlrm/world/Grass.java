package dev.grapevine.tlrm.world;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.KeyedWorlds;
import dev.grapevine.engine.sampling.DerivedPool;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.tlrm.model.Tcic;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * The paper's GRASS sampler (Algorithm 2), with no forward pass: draw a root in proportion to its
 * loss, and walk back over live arcs. The sample is empty unless that meets a source. Rumor and
 * truth see the same coins.
 *
 * <p>A sample is the root, the key of its world, the size of the lower set, and then the upper set,
 * which begins with the lower one. The world itself is replayed in the few cases that need it.
 */
public record Grass(Tcic tcic, Roots roots) implements Sampler {
  private static final int KEY = 1;
  private static final int LOWER_SIZE = 3;
  private static final int HEADER = 4;

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> {
      World world = new World();
      Replay replay = new Replay(graph, tcic, world);
      Saviors saviors = new Saviors(world, tcic.window());
      IntArrayList sample = new IntArrayList();
      return KeyedWorlds.drawer(
          graph,
          roots,
          tcic.sources(),
          (root, key, sink) -> {
            replay.behind(root, key, sink::checkpoint);
            sample.size(HEADER);
            sample.set(0, root);
            sample.set(KEY, (int) (key >>> Integer.SIZE));
            sample.set(KEY + 1, (int) key);
            sample.set(LOWER_SIZE, saviors.appendSandwich(sample));
            sink.accept(sample);
          });
    };
  }

  /** The root of a block's sample. */
  public static int root(SampleBlock block, int sample) {
    return block.values()[block.begin(sample)];
  }

  /** Where both sets of a sample begin among the block's values. */
  public static int setBegin(SampleBlock block, int sample) {
    return block.begin(sample) + HEADER;
  }

  /** Where the set of one side ends. */
  public static int setEnd(SampleBlock block, int sample, Side side) {
    return setEnd(block.values(), block.begin(sample), block.end(sample), side);
  }

  /** The sets of one side, for a pool of these samples. */
  public static Pool sets(Run run, Pool samples, Side side) {
    return new DerivedPool(
        run,
        samples,
        () ->
            (values, from, to, sink) ->
                sink.accept(values, from + HEADER, setEnd(values, from, to, side)));
  }

  /** The stored form of the {@link World} of each sample in a pool of these. */
  public static Pool worlds(Run run, Graph graph, Tcic tcic, Pool samples) {
    return new DerivedPool(
        run,
        samples,
        () -> {
          World world = new World();
          Replay replay = new Replay(graph, tcic, world);
          Pruner pruner = new Pruner(world, tcic.window());
          return (values, from, to, sink) -> {
            replay.behind(values[from], key(values, from), sink::checkpoint);
            sink.accept(pruner.store(1));
          };
        });
  }

  static long key(int[] values, int from) {
    return (long) values[from + KEY] << Integer.SIZE
        | Integer.toUnsignedLong(values[from + KEY + 1]);
  }

  private static int setEnd(int[] values, int from, int to, Side side) {
    return side == Side.UPPER ? to : from + HEADER + values[from + LOWER_SIZE];
  }
}
