package dev.grapevine.engine.internal.decorators;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.internal.limits.FirstAnswer;
import dev.grapevine.engine.internal.tables.SharedTables;
import java.io.Serializable;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A run that changes every answer on its way to the host, and is otherwise the host's own. */
public class DescribedRun implements Run, FirstAnswer.Host, SharedTables {
  private final Run host;
  private final UnaryOperator<Answer> describe;

  public DescribedRun(Run host, UnaryOperator<Answer> describe) {
    this.host = host;
    this.describe = describe;
  }

  @Override
  public void report(Answer answer) {
    host.report(describe.apply(answer));
  }

  @Override
  public void fallback(Supplier<Answer> answer) {
    host.fallback(
        answer instanceof Fallback own
            ? new Fallback(own.seeds(), own.bounds().andThen(describe))
            : () -> describe.apply(answer.get()));
  }

  @Override
  public Pool pool(Sampler sampler, String name) {
    return host.pool(sampler, name);
  }

  @Override
  public long[] tally(Sampler sampler, String name, long size, int counters) {
    return host.tally(sampler, name, size, counters);
  }

  @Override
  public Rng rng(String name, long index) {
    return host.rng(name, index);
  }

  @Override
  public int threads() {
    return host.threads();
  }

  @Override
  public void parallel(int tasks, Supplier<IntConsumer> worker) {
    host.parallel(tasks, worker);
  }

  @Override
  public void checkpoint() {
    host.checkpoint();
  }

  @Override
  public Reservation reserve(long bytes) {
    return host.reserve(bytes);
  }

  @Override
  public void note(String note) {
    host.note(note);
  }

  @Override
  public void attach(Table table) {
    host.attach(table);
  }

  @Override
  public FirstAnswer firstAnswer() {
    return FirstAnswer.of(host);
  }

  @Override
  public int[] table(Serializable recipe, Supplier<int[]> build) {
    return SharedTables.of(host).table(recipe, build);
  }
}
