package dev.grapevine.tlrm;

import dev.grapevine.api.graph.Graph;
import java.io.Serializable;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * The temporal competitive independent cascade (Simpson, Hashemi and Lakshmanan, 2022).
 *
 * <p>An arc is live with its probability, for whichever side its tail adopts. A node that is first
 * reached at time t decides at t + its window, for one of the messages that it has by then, drawn
 * evenly. Sources and seeds decide at time 0.
 */
public record Tcic(Delays delays, Windows windows) implements Serializable {
  /** The same mean of a geometric delay on every arc, and the same window at every node. */
  public Tcic(double truthDelay, int window) {
    this(new Delays(truthDelay, null, false), new Windows(window, null));
  }

  /**
   * The mean steps that the truth takes on each arc, where the rumor takes one.
   *
   * @param byArc indexed as in {@link Graph#in}; it replaces the common mean
   * @param fixed whether a delay is always its mean, which is then whole, and not geometric
   */
  public record Delays(double common, float @Nullable [] byArc, boolean fixed)
      implements Serializable {
    public boolean isEven() {
      return byArc == null;
    }

    /** The mean on an arc, by its position in {@link Graph#in}. */
    public double of(int arc) {
      return byArc == null ? common : byArc[arc];
    }
  }

  /**
   * The steps that each node waits before it decides.
   *
   * @param longest no window is longer
   * @param byNode absent if every node has the longest
   */
  public record Windows(int longest, int @Nullable [] byNode) implements Serializable {
    public static Windows of(int[] byNode) {
      IntSummaryStatistics all = Arrays.stream(byNode).summaryStatistics();
      return new Windows(all.getMax(), all.getMin() == all.getMax() ? null : byNode);
    }

    public boolean isEven() {
      return byNode == null;
    }

    public int at(int node) {
      return byNode == null ? longest : byNode[node];
    }
  }
}
