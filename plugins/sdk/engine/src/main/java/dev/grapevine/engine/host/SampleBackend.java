package dev.grapevine.engine.host;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.SampleBlock;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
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
    /** Once this is false, the server closes the connection and makes a new one. */
    boolean isAlive();

    /** Whether work that would take this long on the solve's own threads is worth sending. */
    boolean repays(Duration localTime);

    /**
     * Draws the blocks of a batch, and hands them over in order, on the calling thread. The sink
     * counts their memory and may throw to stop, so few should be fetched ahead of it.
     */
    void draw(Graph graph, Batch batch, Consumer<SampleBlock> sink, Runnable checkpoint);

    /** Counts how often each value from 0 to {@code counters - 1} occurs in a batch. */
    long[] tally(Graph graph, Batch batch, int counters, Runnable checkpoint);

    @Override
    void close();
  }

  /** The backend cannot be reached, or cannot do the work. The message names the cause. */
  final class UnavailableException extends RuntimeException {
    public UnavailableException(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }
}
