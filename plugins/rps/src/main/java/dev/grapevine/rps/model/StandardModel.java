package dev.grapevine.rps.model;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The two triggering distributions that {@code --model} offers. */
public enum StandardModel implements RumorModel {
  IC {
    @Override
    public void drawGiven(Triggering triggering, int node, int arc, Rng rng, IntArrayList arcs) {
      triggering.drawLive(node, rng, arcs);
      if (!arcs.contains(arc)) {
        arcs.add(arc);
      }
    }

    @Override
    public Persuasion forwards(Graph graph) {
      Adjacency out = graph.out();
      return (world, tail, arc) -> Rng.unit(Rng.hash(world, arc)) < out.probability(tail, arc);
    }
  },

  LT {
    @Override
    public void drawGiven(Triggering triggering, int node, int arc, Rng rng, IntArrayList arcs) {
      arcs.add(arc);
    }

    @Override
    public Persuasion forwards(Graph graph) {
      return new Thresholds(graph.out());
    }
  };

  public static StandardModel of(Diffusion diffusion) {
    return valueOf(diffusion.name());
  }

  @Override
  public Triggering on(Graph graph) {
    return Diffusion.valueOf(name()).on(graph);
  }

  /** A node gives in once the weight of its believing neighbors passes a random threshold. */
  private static final class Thresholds implements Persuasion {
    private final Adjacency out;
    private final double[] pressure;
    private final IntArrayList pressed = new IntArrayList();

    Thresholds(Adjacency out) {
      this.out = out;
      pressure = new double[out.nodeCount()];
    }

    @Override
    public boolean succeeds(long world, int tail, int arc) {
      int head = out.neighbor(arc);
      if (pressure[head] == 0) {
        pressed.add(head);
      }
      pressure[head] += out.probability(tail, arc);
      return pressure[head] > Rng.unit(Rng.hash(world, head));
    }

    @Override
    public void restart() {
      while (!pressed.isEmpty()) {
        pressure[pressed.popInt()] = 0;
      }
    }
  }
}
