package dev.grapevine.formats;

import dev.grapevine.api.graph.Graph;
import java.util.List;

/**
 * A graph that is ready for a solver.
 *
 * @param probability where its probabilities came from, in words that {@link Probabilities} reads
 */
public record WeightedGraph(Graph graph, String probability, List<String> notes) {
  public WeightedGraph {
    notes = List.copyOf(notes);
  }
}
