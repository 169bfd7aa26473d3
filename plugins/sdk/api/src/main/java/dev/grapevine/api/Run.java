package dev.grapevine.api;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * What the host lends to one solve: samples, threads, memory and a listener. Plugins call this
 * interface and never implement it, so it may gain methods.
 *
 * <p>A cancellation or a limit ends a solve with an unchecked exception from any of these methods.
 * Let it pass: the host then answers with the last answer reported. Before the first one, it
 * answers with the {@link #fallback}; if there is none, the time limit waits. Only {@link
 * #checkpoint}, {@link #reserve} and {@link #rng} may be called from tasks.
 */
public interface Run {
  /**
   * Opens an empty pool of stored samples. The sampler, the name and the random seed fix its
   * contents; pools of different names are independent.
   */
  Pool pool(Sampler sampler, String name);

  /**
   * Draws the first {@code size} samples of the named pool without storing them.
   *
   * @return how often each value from 0 to {@code counters - 1} occurs in them
   */
  long[] tally(Sampler sampler, String name, long size, int counters);

  /** Randomness from the random seed. Each name and index is an independent stream. */
  Rng rng(String name, long index);

  /** How many tasks may run at once. The answer must not depend on it. */
  int threads();

  /**
   * Runs tasks 0 to {@code tasks - 1} and waits for them. Each thread asks {@code worker} once for
   * a function of its own, which may keep scratch space between tasks.
   */
  void parallel(int tasks, Supplier<IntConsumer> worker);

  /** Ends the solve if it was told to stop. Long loops call this every few milliseconds. */
  void checkpoint();

  /** Claims memory before a large allocation, and ends the solve if the budget lacks it. */
  Reservation reserve(long bytes);

  /** Adds a sentence to every later answer. */
  void note(String note);

  /** Adds a table to the final answer, however the solve ends, and spares the updates its size. */
  void attach(Table table);

  /** Publishes the best answer so far. */
  void report(Answer answer);

  /**
   * Registers a quick, feasible answer with true bounds. The host asks for it only if a time or
   * memory limit ends the solve before its first report, and a host without limits never does. A
   * later call replaces an earlier one.
   *
   * <p>Checkpoints do not throw within the supplier, so it should take no longer than a pass over
   * the graph. It must draw no samples, and may run on another thread than the solve.
   */
  default void fallback(Supplier<Answer> answer) {}

  /** Memory that is claimed until this is closed or the solve ends. */
  interface Reservation extends AutoCloseable {
    @Override
    void close();
  }
}
