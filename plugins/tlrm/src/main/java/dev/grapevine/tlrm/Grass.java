package dev.grapevine.tlrm;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.internal.dual.Relaxation;
import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.engine.sampling.DerivedPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * The paper's GRASS sampler (Algorithm 2), on the engine's victims. Rumor and truth see the same
 * coins, and only the part of a world that is near the rumor's way to the root is drawn.
 *
 * <p>A sample is the root, the key of its world, the number of its {@link Saviors}, and those. Then
 * come the other nodes of each of its {@link PathCuts}, each followed by {@link Relaxation#END}, or
 * else {@link CoverageModel#CUT} if the first was too large. The saviors are the lower set, and the
 * first cut is the upper set.
 *
 * @param giant whether cascades are so large that unseen parts of a world usually carry the rumor
 */
public record Grass(Tcic tcic, Victims victims, boolean giant) implements Sampler {
  /** The most cuts of a sample, whose bits fit a byte. */
  private static final int MOST_CUTS = 6;

  /** The search back goes on to this many places, and to this factor beyond finding the victim. */
  private static final int FEWEST_EXPLORED = 128;

  private static final int EXPLORED_FACTOR = 2;

  /** In a giant world it goes further, for the paths around the first. */
  private static final int EXPLORED_FACTOR_IF_GIANT = 4;

  private static final int KEY = 1;
  private static final int LOWER_SIZE = 3;
  private static final int HEADER = 4;

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> {
      Victims.Finder finder = victims.finder(graph);
      return finder.drawer(new Writer(finder.victim().world(), tcic, giant));
    };
  }

  /** Draws as much of a victim's world as a sample rests on, and says whether that is all. */
  public static boolean explore(Victim victim, boolean giant) {
    int factor = giant ? EXPLORED_FACTOR_IF_GIANT : EXPLORED_FACTOR;
    return victim.explore(Math.max(FEWEST_EXPLORED, factor * victim.explored()));
  }

  public static int root(SampleBlock block, int sample) {
    return block.values()[block.begin(sample)];
  }

  public static long key(SampleBlock block, int sample) {
    int at = block.begin(sample) + KEY;
    return (long) block.values()[at] << Integer.SIZE
        | Integer.toUnsignedLong(block.values()[at + 1]);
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

  /** The cuts as {@link Relaxation} takes them, for a pool of these samples. */
  public static Pool cuts(Run run, Pool samples) {
    return new DerivedPool(
        run,
        samples,
        () -> {
          IntArrayList cuts = new IntArrayList();
          return (values, from, to, sink) -> {
            cuts.clear();
            int lowerEnd = setEnd(values, from, to, Side.LOWER);
            for (int i = lowerEnd; i < to; i++) {
              if (values[i] == Relaxation.END) {
                cuts.addElements(cuts.size(), values, from + HEADER, values[from + LOWER_SIZE]);
              }
              cuts.add(values[i]);
            }
            sink.accept(cuts);
          };
        });
  }

  private static int setEnd(int[] values, int from, int to, Side side) {
    int end = from + HEADER + values[from + LOWER_SIZE];
    while (side == Side.UPPER && end < to && values[end] != Relaxation.END) {
      end++;
    }
    return end;
  }

  private static final class Writer implements Victims.Visitor {
    private final World world;
    private final boolean giant;
    private final PathCuts cuts;
    private final Saviors saviors;
    private final IntArrayList first = new IntArrayList();
    private final IntArrayList later = new IntArrayList();
    private final IntArrayList sample = new IntArrayList();

    Writer(World world, Tcic tcic, boolean giant) {
      this.world = world;
      this.giant = giant;
      cuts = new PathCuts(world, tcic);
      saviors = new Saviors(world, tcic, cuts);
    }

    @Override
    public void accept(Victim victim, Sink sink) {
      boolean whole = explore(victim, giant);
      cuts.start(whole);
      boolean complete = cuts.cut(first);
      saviors.find(first, giant && !whole);
      sample.size(HEADER);
      sample.set(0, victim.root());
      sample.set(KEY, (int) (world.key() >>> Integer.SIZE));
      sample.set(KEY + 1, (int) world.key());
      append(first, true);
      sample.set(LOWER_SIZE, sample.size() - HEADER);
      if (complete) {
        append(first, false);
        sample.add(Relaxation.END);
        boolean isExact = sample.getInt(LOWER_SIZE) == first.size();
        for (int count = 1;
            count < MOST_CUTS && !isExact && cuts.nextPath() && cuts.cut(later);
            count++) {
          append(later, false);
          sample.add(Relaxation.END);
        }
      } else {
        sample.add(CoverageModel.CUT);
      }
      sink.accept(sample);
    }

    private void append(IntArrayList places, boolean ifSavior) {
      for (int i = 0; i < places.size(); i++) {
        if (saviors.contains(places.getInt(i)) == ifSavior) {
          sample.add(world.node(places.getInt(i)));
        }
      }
    }
  }
}
