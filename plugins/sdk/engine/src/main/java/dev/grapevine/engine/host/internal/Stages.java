package dev.grapevine.engine.host.internal;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.host.Execution;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The executions of one request, which run one after another and are cancelled together. */
public final class Stages {
  private final Solver solver;
  private final long randomSeed;
  private final UnaryOperator<Execution.Builder> resources;
  private volatile @Nullable Execution current;
  private volatile boolean cancelled;

  /** Each execution gets its threads, memory and cache from {@code resources}. */
  public Stages(Solver solver, long randomSeed, UnaryOperator<Execution.Builder> resources) {
    this.solver = solver;
    this.randomSeed = randomSeed;
    this.resources = resources;
  }

  /** An answer, and the samples that its selection and objective rest on. */
  public record Outcome(Answer answer, Execution.Usage usage) {}

  /** Evaluates in one execution. */
  public Outcome evaluate(Problem problem) {
    Execution execution = start(prepare(problem));
    return new Outcome(execution.evaluate(), execution.usage());
  }

  /** Stops this execution and all later ones. Any thread may call this, at any time. */
  public void cancel() {
    cancelled = true;
    Execution execution = current;
    if (execution != null) {
      execution.cancel();
    }
  }

  /** Throws if the present execution was told to stop. */
  public void checkpoint() {
    Execution execution = current;
    if (execution != null) {
      execution.checkpoint();
    }
  }

  Solver solver() {
    return solver;
  }

  long randomSeed() {
    return randomSeed;
  }

  boolean isCancelled() {
    return cancelled;
  }

  /** The execution that was started last. */
  Execution current() {
    return Objects.requireNonNull(current);
  }

  Execution.Builder prepare(Problem problem) {
    return resources.apply(Execution.of(solver, problem)).randomSeed(randomSeed);
  }

  Execution start(Execution.Builder prepared) {
    Execution execution = prepared.build();
    current = execution;
    if (cancelled) {
      execution.cancel();
    }
    return execution;
  }
}
