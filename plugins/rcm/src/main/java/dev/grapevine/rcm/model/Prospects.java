package dev.grapevine.rcm.model;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What boosts can change for given seeds, as far as the graph tells without samples.
 *
 * @param campaign with what was found out about it
 * @param open the infected nodes that are corrected in some worlds and not in others
 * @param certain how many infected nodes are corrected in every world
 * @param canGain false if it is proved that no boost gains anything
 */
public record Prospects(Campaign campaign, int[] open, int certain, boolean canGain) {
  public static Prospects of(Run run, Graph graph, Campaign campaign) {
    CertainReach sure = new CertainReach(graph, run::checkpoint);
    Arrays.stream(campaign.seeds().toArray()).forEach(seed -> sure.add(seed, NodeSet.EMPTY));
    IntArrayList raised = new IntArrayList();
    int[] starts = IntStream.range(0, graph.nodeCount()).filter(sure::contains).toArray();
    BitSet possible = spread(run, graph, campaign, sure, starts, raised);
    int[] open =
        possible.stream()
            .filter(node -> campaign.infected().contains(node) && !sure.contains(node))
            .toArray();
    IntPredicate isOpen = NodeSet.of(open)::contains;
    return new Prospects(
        campaign.knowing(
            graph, NodeSet.of(starts), NodeSet.where(graph, node -> !possible.get(node))),
        open,
        (int) Arrays.stream(starts).filter(campaign.infected()::contains).count(),
        raised.intStream().anyMatch(isOpen)
            || spread(run, graph, campaign, sure, raised.toIntArray(), new IntArrayList()).stream()
                .anyMatch(isOpen));
  }

  /**
   * Where the truth can get from some nodes, with no more arcs that only a boost opens than the
   * budget allows. It does not go on through nodes that have the truth anyway.
   *
   * @param raised gets each node into which a boost raises one of the arcs on the way
   */
  private static BitSet spread(
      Run run,
      Graph graph,
      Campaign campaign,
      CertainReach sure,
      int[] starts,
      IntArrayList raised) {
    Adjacency out = graph.out();
    Adjacency again = campaign.secondChances(graph).out();
    BitSet seen = new BitSet();
    BitSet isRaised = new BitSet();
    IntArrayList level = new IntArrayList(starts);
    for (long boosts = 0; boosts <= campaign.depth() && !level.isEmpty(); boosts++) {
      IntArrayList nextLevel = new IntArrayList();
      while (!level.isEmpty()) {
        run.checkpoint();
        int node = level.popInt();
        int end = seen.get(node) ? 0 : out.end(node);
        seen.set(node);
        for (int arc = out.begin(node); arc < end; arc++) {
          int head = out.neighbor(arc);
          float plain = out.probability(node, arc);
          if (sure.contains(head)
              || (plain == 0
                  && (boosts == campaign.depth() || again.probability(node, arc) == 0))) {
            continue;
          }
          if (!isRaised.get(head) && again.probability(node, arc) > 0) {
            isRaised.set(head);
            raised.add(head);
          }
          if (!seen.get(head)) {
            (plain > 0 ? level : nextLevel).add(head);
          }
        }
      }
      level = nextLevel;
    }
    return seen;
  }
}
