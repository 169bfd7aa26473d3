package dev.grapevine.engine.internal.decorators;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Sampler;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.UnaryOperator;

/** A run for one part of a solve. Closing it gives back the pools and memory that the part took. */
public abstract class ScopedRun extends DescribedRun implements AutoCloseable {
  private final Queue<Runnable> releases = new ConcurrentLinkedQueue<>();

  protected ScopedRun(Run run) {
    this(run, UnaryOperator.identity());
  }

  protected ScopedRun(Run run, UnaryOperator<Answer> describe) {
    super(run, describe);
  }

  @Override
  public Pool pool(Sampler sampler, String name) {
    Pool pool = super.pool(sampler, name);
    releases.add(pool::close);
    return pool;
  }

  @Override
  public Reservation reserve(long bytes) {
    Reservation reservation = super.reserve(bytes);
    releases.add(reservation::close);
    return reservation;
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }
}
