package dev.grapevine.engine.internal.algorithms;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** A run for one part of a solve. Closing it gives back the pools and memory that the part took. */
abstract class ForwardingRun implements Run, AutoCloseable {
  private final Run run;
  private final Queue<Runnable> releases = new ConcurrentLinkedQueue<>();

  ForwardingRun(Run run) {
    this.run = run;
  }

  @Override
  public Pool pool(Sampler sampler, String name) {
    Pool pool = run.pool(sampler, name);
    releases.add(pool::close);
    return pool;
  }

  @Override
  public long[] tally(Sampler sampler, String name, long size, int counters) {
    return run.tally(sampler, name, size, counters);
  }

  @Override
  public Rng rng(String name, long index) {
    return run.rng(name, index);
  }

  @Override
  public int threads() {
    return run.threads();
  }

  @Override
  public void parallel(int tasks, Supplier<IntConsumer> worker) {
    run.parallel(tasks, worker);
  }

  @Override
  public void checkpoint() {
    run.checkpoint();
  }

  @Override
  public Reservation reserve(long bytes) {
    Reservation reservation = run.reserve(bytes);
    releases.add(reservation::close);
    return reservation;
  }

  @Override
  public void note(String note) {
    run.note(note);
  }

  @Override
  public void attach(Table table) {
    run.attach(table);
  }

  @Override
  public void report(Answer answer) {
    run.report(answer);
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }
}
