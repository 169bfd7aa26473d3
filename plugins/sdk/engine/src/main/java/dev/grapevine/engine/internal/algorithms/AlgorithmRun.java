package dev.grapevine.engine.internal.algorithms;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.decorators.ScopedRun;
import dev.grapevine.engine.internal.limits.FirstAnswer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * The run that an added algorithm sees. A selection that was fitted to the samples that score it
 * would get a false bound, so every name here gets a prefix that no family uses. The prefix holds
 * the algorithm's name, which also keeps two plugins' samplers of one class name apart in a cache.
 */
final class AlgorithmRun extends ScopedRun {
  private final String algorithm;
  private final Thread solving = Thread.currentThread();
  private final AtomicInteger parallelCalls = new AtomicInteger();

  AlgorithmRun(Run run, String algorithm) {
    super(run);
    this.algorithm = algorithm;
  }

  /** Whether the caller is on the solve's own thread, and not within a task. */
  boolean isSequential() {
    return Thread.currentThread().equals(solving) && parallelCalls.get() == 0;
  }

  @Override
  public Pool pool(Sampler sampler, String name) {
    return super.pool(sampler, own(name));
  }

  @Override
  public long[] tally(Sampler sampler, String name, long size, int counters) {
    return super.tally(sampler, own(name), size, counters);
  }

  @Override
  public Rng rng(String name, long index) {
    return super.rng(own(name), index);
  }

  @Override
  public void parallel(int tasks, Supplier<IntConsumer> worker) {
    parallelCalls.incrementAndGet();
    try {
      super.parallel(tasks, worker);
    } finally {
      parallelCalls.decrementAndGet();
    }
  }

  @Override
  public void note(String note) {
    super.note(algorithm + ": " + note);
  }

  @Override
  public void attach(Table table) {}

  @Override
  public void report(Answer answer) {}

  @Override
  public void fallback(Supplier<Answer> answer) {}

  /** A loop that the algorithm runs for itself must not put its candidate in the fallback. */
  @Override
  public FirstAnswer firstAnswer() {
    return new FirstAnswer() {};
  }

  private String own(String name) {
    return "algorithm/" + algorithm + "/" + name;
  }
}
