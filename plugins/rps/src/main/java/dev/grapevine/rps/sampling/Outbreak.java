package dev.grapevine.rps.sampling;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.diffusion.Reach;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.rps.model.Frontline;
import dev.grapevine.rps.model.Rumor;
import dev.grapevine.rps.model.Sources;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Both ways to draw the victims of a rumor, and the choice between them. */
public record Outbreak(Victims screened, Victims traced) {
  /** A traced draw costs about as much as this many screened ones. */
  private static final double TRACING_COST = 4;

  public static Outbreak of(Run run, Graph graph, Rumor rumor, IntToDoubleFunction weight) {
    Sources sources = rumor.sources();
    IntArrayList tails = new IntArrayList();
    IntArrayList heads = new IntArrayList();
    DoubleArrayList chances = new DoubleArrayList();
    boolean[] isExposed = new boolean[graph.nodeCount()];
    double[] firstSteps = {0};
    Frontline.forEachArc(
        run,
        graph,
        sources,
        (tail, head, chance) -> {
          firstSteps[0] += chance;
          if (firstSteps[0] < 1) {
            tails.add(tail);
            heads.add(head);
            chances.add(chance);
          }
        });
    // A suspect can be a victim too, of another source.
    for (int node : Reach.beyond(run, graph, sources.possible())) {
      isExposed[node] = true;
    }
    Adjacency in = graph.in();
    for (int node : sources.possible().toArray()) {
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        int tail = in.neighbor(arc);
        isExposed[node] |=
            !sources.certain().contains(node)
                && in.probability(node, arc) > 0
                && (isExposed[tail] || sources.possible().contains(tail));
      }
    }
    int[] exposed = IntStream.range(0, isExposed.length).filter(node -> isExposed[node]).toArray();
    double[] weights = new double[graph.nodeCount()];
    Arrays.setAll(weights, weight);
    Victims screened = new ScreenedVictims(rumor, Roots.weighted(exposed, weights));
    Hazards hazards = new Hazards(run, graph, sources, exposed, weight, firstSteps[0]);
    Arrays.setAll(weights, node -> weights[node] * hazards.of(node));
    TracedVictims.FirstSteps steps =
        firstSteps[0] < 1
            ? new TracedVictims.FirstSteps(
                tails.toIntArray(), heads.toIntArray(), Roots.weighted(chances.toDoubleArray()))
            : null;
    return new Outbreak(
        screened, new TracedVictims(sources, hazards, Roots.weighted(exposed, weights), steps));
  }

  /** The way that finds a victim with less work. */
  public Victims cheaper() {
    return TRACING_COST * traced.scale() < screened.scale() ? traced : screened;
  }
}
