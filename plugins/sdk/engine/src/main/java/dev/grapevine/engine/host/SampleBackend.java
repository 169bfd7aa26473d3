package dev.grapevine.engine.host;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.SampleBlock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pf4j.ExtensionPoint;

/** Another place to draw samples, such as a cluster. A plugin offers it as an extension. */
public interface SampleBackend extends ExtensionPoint {
  /** What selects it, such as {@code spark}. */
  String name();

  /**
   * Connects, within seconds.
   *
   * @throws UnavailableException if the address cannot be reached
   */
  Connection connect(String address, Map<String, String> settings);

  /**
   * Serves many solves at once. While it waits it runs {@code checkpoint} every few milliseconds,
   * and cancels the remote work if that throws.
   */
  interface Connection extends AutoCloseable {
    /** Whether work that would take this long on the solve's own threads is worth sending. */
    boolean repays(Duration localTime);

    /** Draws the blocks of a batch, in order. */
    List<SampleBlock> draw(Graph graph, Batch batch, Runnable checkpoint);

    /** Counts how often each value from 0 to {@code counters - 1} occurs in a batch. */
    long[] tally(Graph graph, Batch batch, int counters, Runnable checkpoint);

    @Override
    void close();
  }

  /** The backend cannot be reached. The message names the cause. */
  final class UnavailableException extends RuntimeException {
    public UnavailableException(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }
}
