package dev.grapevine.tlrm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.Worlds;
import dev.grapevine.testkit.internal.ExactOutcomes;
import dev.grapevine.testkit.internal.OutcomeContract;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TlrmOutcomesTest extends OutcomeContract {
  private static final Tcic.Windows NO_WINDOWS = new Tcic.Windows(0, null);

  @Override
  protected Solver solver() {
    return new TlrmSolver();
  }

  /** The truth takes two steps an arc, so it ties with the rumor at c. */
  @Override
  protected List<ExactOutcomes> outcomes() {
    double[] losses = {3, 9, 0.5, 20, 2, 4};
    Instance instance =
        Instance.of("s a 0.7", "s b 0.6", "a c 0.8", "t c 0.7", "c d 0.9", "b d 0.4", "d t 0.5")
            .with("rumor", List.of("s"))
            .with("seeds", List.of("t"))
            .with("truth-delay", 2)
            .with("fixed-delays", true)
            .with("weights", new NodeTable(losses));
    NodeSet sources = instance.nodes(List.of("s"));
    NodeSet seeds = instance.nodes(List.of("t"));
    Adjacency in = instance.graph().in();
    ExactOutcomes exact = new ExactOutcomes("a slow truth", instance, losses);
    Worlds.forEach(
        instance.graph(),
        Diffusion.IC,
        (live, probability) -> {
          for (int order : new int[] {1, -1}) {
            List<Reference.Arc> arcs = new ArrayList<>();
            for (int node = 0; node < losses.length; node++) {
              for (int arc = in.begin(node); arc < in.end(node); arc++) {
                if (live[arc]) {
                  arcs.add(new Reference.Arc(in.neighbor(arc), node, 2, order * arc));
                }
              }
            }
            boolean[] misled = Reference.misled(losses.length, arcs, NO_WINDOWS, sources, seeds);
            exact.addRumor(probability / 2, live, sources, node -> misled[node]);
          }
        });
    return List.of(exact);
  }

  @Test
  void aWindowDelaysEachAdoption() {
    Instance path =
        Instance.of("s a 1", "a b 1")
            .with("rumor", List.of("s"))
            .with("seeds", List.of("b"))
            .with("weights", Map.of("a", 1, "b", 2))
            .with("window", 1);
    Answer answer =
        Execution.of(solver(), path.problem(solver()).runs(10).tables(Set.of("steps")).build())
            .build()
            .evaluate();
    assertThat(answer.tables().get(0).rows())
        .map(row -> String.join(" ", row))
        .containsExactly("0 0 0", "1 0 0", "2 1 1", "3 1 1", "4 3 1");
  }
}
