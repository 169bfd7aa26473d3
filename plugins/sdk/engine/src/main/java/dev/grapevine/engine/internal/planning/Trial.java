package dev.grapevine.engine.internal.planning;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.decorators.ScopedRun;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The run of one solve among several. Its samples are independent of the others', its notes and
 * tables stay with its own answers, and its memory is freed when it ends.
 */
final class Trial extends ScopedRun {
  private final String prefix;
  private final Predicate<Answer> isDecided;
  private final Map<Serializable, int[]> sharedTables;
  private final Set<String> notes = new CopyOnWriteArraySet<>();
  private final List<Table> tables = new CopyOnWriteArrayList<>();

  /** Ends a trial from within a report. */
  private static final class Decided extends CancellationException {}

  /**
   * Starts a trial.
   *
   * @param describe makes an answer of the whole search from this trial's fallback
   * @param isDecided takes each answer, and says whether the trial may end with it
   * @param sharedTables those of the earlier trials, whose memory is claimed already
   */
  Trial(
      Run host,
      int number,
      UnaryOperator<Answer> describe,
      Predicate<Answer> isDecided,
      Map<Serializable, int[]> sharedTables) {
    super(host, describe);
    prefix = "trial/" + number + "/";
    this.isDecided = isDecided;
    this.sharedTables = sharedTables;
  }

  /** Solves until an answer decides the trial, or else to the solve's own end. */
  void run(Function<Run, Answer> solve) {
    try {
      Answer last = solve.apply(this);
      report(last.withStopReason(last.stopReason().orElse(StopReason.COMPLETED)));
    } catch (Decided expected) {
      // The search has the answer.
    }
  }

  @Override
  public void report(Answer answer) {
    for (String note : notes) {
      answer = answer.withNote(note);
    }
    for (Table table : tables) {
      answer = answer.withTable(table);
    }
    if (isDecided.test(answer)) {
      throw new Decided();
    }
  }

  @Override
  public Pool pool(Sampler sampler, String name) {
    return super.pool(sampler, prefix + name);
  }

  @Override
  public long[] tally(Sampler sampler, String name, long size, int counters) {
    return super.tally(sampler, prefix + name, size, counters);
  }

  @Override
  public Rng rng(String name, long index) {
    return super.rng(prefix + name, index);
  }

  @Override
  public void note(String note) {
    notes.add(note);
  }

  @Override
  public void attach(Table table) {
    tables.add(table);
  }

  @Override
  public int[] table(Serializable recipe, Supplier<int[]> build) {
    int[] table = sharedTables.get(recipe);
    if (table == null) {
      table = super.table(recipe, build);
      sharedTables.put(recipe, table);
    }
    return table;
  }
}
