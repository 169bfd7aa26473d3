package dev.grapevine.tlrm.world;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.tlrm.model.Scenario;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Forward simulations of a fixed list of whole worlds, for 63 candidate seeds at a time. */
public final class MonteCarlo {
  /** The last lane plays the seeds with no candidate. */
  public static final int BATCH = Long.SIZE - 1;

  private final Run run;
  private final Scenario scenario;
  private final List<SampleBlock> worlds;
  private final long runs;

  /** For each node, the lanes in which it is a seed. */
  private final long[] lanesOf;

  public MonteCarlo(Run run, Scenario scenario, Pool worlds) {
    this.run = run;
    this.scenario = scenario;
    this.worlds = worlds.blocks();
    runs = worlds.draws();
    lanesOf = new long[scenario.graph().nodeCount()];
  }

  /** The nodes that matter in some world. */
  public int[] nodes() {
    BitSet nodes = new BitSet();
    for (SampleBlock block : worlds) {
      run.checkpoint();
      Arrays.stream(block.values()).filter(value -> value >= 0).forEach(nodes::set);
    }
    return nodes.stream().toArray();
  }

  /** The loss of each stratum with no campaign, which is what seeding every node avoids. */
  public double[] baseLosses() {
    return avoided(nodes(), new int[0])[BATCH];
  }

  /**
   * The mean loss avoided in each stratum. Row {@link #BATCH} is for the seeds, and row i is what
   * candidate i adds to that.
   */
  public double[][] avoided(int[] seeds, int[] candidates) {
    Arrays.stream(seeds).forEach(seed -> lanesOf[seed] = -1L);
    for (int lane = 0; lane < candidates.length; lane++) {
      lanesOf[candidates[lane]] |= 1L << lane;
    }
    int strata = scenario.strata().count();
    double[][] means = new double[Long.SIZE][strata];
    try (Run.Reservation unused =
        run.reserve((long) Double.BYTES * Long.SIZE * strata * worlds.size())) {
      double[][] sums = new double[worlds.size()][strata * Long.SIZE];
      run.parallel(
          worlds.size(),
          () -> {
            World world = new World();
            Race race = new Race(world, scenario.tcic().window());
            return task -> {
              SampleBlock block = worlds.get(task);
              for (int i = 0; i < block.size(); i++) {
                run.checkpoint();
                world.load(block.values(), block.begin(i), block.end(i));
                play(world, race, sums[task]);
              }
            };
          });
      for (double[] part : sums) {
        for (int cell = 0; cell < part.length; cell++) {
          means[cell % Long.SIZE][cell / Long.SIZE] += part[cell] / runs;
        }
      }
    }
    IntStream.concat(Arrays.stream(seeds), Arrays.stream(candidates))
        .forEach(node -> lanesOf[node] = 0);
    return means;
  }

  private void play(World world, Race race, double[] sums) {
    race.reset();
    for (int node = World.ROOT; node < world.size; node++) {
      if (lanesOf[world.node[node]] != 0) {
        race.seed(node, lanesOf[world.node[node]]);
      }
    }
    race.playToEnd(-1L);
    world.countHops();
    for (int node = World.ROOT; node < world.size; node++) {
      long saved = race.truthful(node);
      if (saved != 0 && world.hops[node] != World.UNREACHED) {
        int row = Long.SIZE * scenario.strata().of(world.node[node]);
        double loss = scenario.losses()[world.node[node]];
        boolean savedAlready = saved < 0;
        sums[row + BATCH] += savedAlready ? loss : 0;
        for (long differs = savedAlready ? ~saved : saved; differs != 0; differs &= differs - 1) {
          sums[row + Long.numberOfTrailingZeros(differs)] += savedAlready ? -loss : loss;
        }
      }
    }
  }
}
