package dev.grapevine.api;

import dev.grapevine.api.parameter.Parameter;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.pf4j.ExtensionPoint;

/**
 * An algorithm that a plugin adds to existing families. It only chooses nodes: the family checks
 * them against its constraints, scores them and certifies them, as it does its own baselines.
 *
 * <p>Implement this on a public class marked with PF4J's {@code @Extension}. One instance serves
 * all requests at once, so it keeps no state. Its choice must not depend on threads or clocks.
 *
 * @since 1.1.0
 */
public interface Algorithm extends ExtensionPoint {
  /** What users type after {@code --algorithm}, in kebab case, such as {@code pagerank}. */
  String name();

  /** One line of help. */
  String help();

  /** The names of the families that it serves, such as {@code im}. */
  List<String> families();

  /** Its own inputs. Their names must differ from the families' and from other algorithms'. */
  default List<Parameter<?>> parameters() {
    return List.of();
  }

  /**
   * Chooses nodes. Let any exception from the context pass, as that is how a solve is stopped.
   *
   * @return distinct nodes of the graph, the best first; the included nodes are put before them
   * @throws InputException if the parameters do not suit it
   */
  int[] select(Context context);

  /** What an algorithm gets for one solve. Plugins never implement it, so it may gain methods. */
  interface Context {
    /** The graph, and the values of the family's parameters and of the algorithm's own. */
    Problem problem();

    /**
     * Randomness, checkpoints, threads, memory, notes and samples. The samples are independent of
     * those that score a selection, whatever their name. Only the family answers, so {@link
     * Run#report}, {@link Run#fallback} and {@link Run#attach} do nothing here.
     */
    Run run();

    /** The most nodes in a selection, with the included ones. */
    int k();

    /** What a node costs, which is 1 where there are no costs. */
    double cost(int node);

    /**
     * The selection that takes every node that still fits, from the highest score down. With costs,
     * it goes by score per cost. The lower node wins a tie.
     */
    int[] best(IntToDoubleFunction score);

    /** Starts a selection that holds only the nodes that the user included. */
    Selection start();

    /**
     * Streams a selection on the way to the last one. The call returns once it is scored and
     * reported, which takes about as long as the solve of a baseline. It ends the solve if the
     * selection meets the user's target ratio. Under {@code --goal} it is only kept for a time
     * limit. Tasks and other threads may not call it.
     */
    void offer(int[] nodes);
  }

  /** A selection that grows within the constraints. Plugins never implement it. */
  interface Selection {
    /** Whether the node is allowed, is new and fits. Once it does not, it never does again. */
    boolean canAdd(int node);

    /**
     * Adds a node.
     *
     * @throws IllegalArgumentException unless {@link #canAdd} says that it fits
     */
    void add(int node);

    /** Whether it needs no more nodes. With costs or quotas, they may run out before that. */
    boolean isFull();

    /** The nodes in the order added, in a new array. */
    int[] nodes();
  }
}
