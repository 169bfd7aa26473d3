package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Where a rumor starts and how it spreads. Each possible source starts it independently, with a
 * chance of its own.
 */
public final class Rumor implements Serializable {
  private final Diffusion diffusion;
  private final NodeSet possible;
  private final NodeSet certain;
  private final int[] sources;
  private final double[] chances;

  private Rumor(Diffusion diffusion, int[] sources, IntToDoubleFunction chance) {
    this.diffusion = diffusion;
    this.sources = sources;
    chances = Arrays.stream(sources).mapToDouble(chance).toArray();
    possible = NodeSet.of(sources);
    certain =
        NodeSet.of(
            Arrays.stream(sources).filter(node -> chance.applyAsDouble(node) == 1).toArray());
  }

  /** A rumor whose sources are known. */
  public static Rumor from(NodeSet sources, Diffusion diffusion) {
    return new Rumor(diffusion, sources.toArray(), node -> 1);
  }

  /** A rumor that starts at each node with the given chance. */
  public static Rumor fromSuspects(double[] chances, Diffusion diffusion) {
    int[] sources = IntStream.range(0, chances.length).filter(node -> chances[node] > 0).toArray();
    return new Rumor(diffusion, sources, node -> chances[node]);
  }

  public Diffusion diffusion() {
    return diffusion;
  }

  /** The nodes that are sources in some world. */
  public NodeSet possible() {
    return possible;
  }

  /** The nodes that are sources in every world. */
  public NodeSet certain() {
    return certain;
  }

  /** The possible sources in increasing order. No one may write to the array. */
  public int[] sources() {
    return sources;
  }

  public double chance(int node) {
    return possible.contains(node) ? chances[Arrays.binarySearch(sources, node)] : 0;
  }

  /** Whether the node is a source in the world of this key. */
  public boolean startsAt(int node, long key) {
    // Negative indexes keep these coins apart from those of the arcs.
    return possible.contains(node)
        && (certain.contains(node) || Rng.unit(Rng.hash(key, -2L - node)) < chance(node));
  }

  /** Visits each arc over which the rumor may take its first step. */
  public void forEachFirstStep(Run run, Graph graph, FirstStep visitor) {
    Adjacency out = graph.out();
    for (int i = 0; i < sources.length; i++) {
      run.checkpoint();
      for (int arc = out.begin(sources[i]); arc < out.end(sources[i]); arc++) {
        double chance = chances[i] * out.probability(sources[i], arc);
        if (chance > 0 && !certain.contains(out.neighbor(arc))) {
          visitor.accept(sources[i], out.neighbor(arc), chance);
        }
      }
    }
  }

  /** Takes an arc, and the chance that its tail is a source and that it is live. */
  @FunctionalInterface
  public interface FirstStep {
    void accept(int tail, int head, double chance);
  }
}
