package dev.grapevine.engine.internal.algorithms;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.engine.host.StoppedException;
import dev.grapevine.engine.host.internal.AlgorithmException;
import dev.grapevine.engine.select.Constraint;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call of an added algorithm. It tells the algorithm's own faults from all others. */
public final class AlgorithmCall implements Algorithm.Context {
  /** A chain of causes may be a cycle. */
  private static final int MOST_CAUSES = 20;

  /** On a busy machine, even an algorithm that checks often may need this long to stop. */
  private static final long STOPPING_MILLIS = 1000;

  private final Problem problem;
  private final Lock selecting = new ReentrantLock();
  private final AlgorithmRun run;
  private final Constraint constraint;
  private final Feasibility feasibility;
  private final Certificates certificates;
  private final @Nullable ClassLoader familyLoader = Thread.currentThread().getContextClassLoader();

  /** What an offer threw. It ends the solve even if the algorithm catches it. */
  private volatile @Nullable RuntimeException ending;

  public AlgorithmCall(Problem problem, Run run, Constraint constraint, Certificates certificates) {
    this.problem = problem;
    this.run = new AlgorithmRun(run, problem.algorithm());
    this.constraint = constraint;
    this.certificates = certificates;
    feasibility = new Feasibility(problem.algorithm(), problem.graph(), constraint);
  }

  /**
   * Runs the algorithm, and returns the answer for its last selection.
   *
   * @throws AlgorithmException if it throws, or a selection is not feasible
   */
  public Answer solve(Algorithm algorithm) {
    int[] nodes;
    try (run) {
      nodes = select(algorithm);
    } catch (TargetReached reached) {
      return reached.answer;
    }
    return certificates.ofLast(feasibility.checked(nodes));
  }

  /**
   * Tells an algorithm that a limit has ended from one that hangs.
   *
   * @throws AlgorithmException if it is still running
   */
  public void requireStopped() {
    try {
      if (!selecting.tryLock(STOPPING_MILLIS, TimeUnit.MILLISECONDS)) {
        throw new AlgorithmException(
            problem.algorithm(), "had chosen nothing at the time limit, and does not stop");
      }
      selecting.unlock();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public Run run() {
    return run;
  }

  @Override
  public int k() {
    return constraint.k();
  }

  @Override
  public double cost(int node) {
    return constraint.cost(node);
  }

  @Override
  public int[] best(IntToDoubleFunction score) {
    return Baselines.byScore(
        problem.graph(),
        constraint,
        node -> {
          run.checkpoint();
          double value = score.applyAsDouble(node);
          if (Double.isNaN(value)) {
            throw new AlgorithmException(
                problem.algorithm(),
                "gave node '%s' a score that is not a number",
                problem.graph().names().name(node));
          }
          return value;
        });
  }

  @Override
  public Algorithm.Selection start() {
    return new GrowingSelection(constraint.start());
  }

  @Override
  public void offer(int[] nodes) {
    throwIfEnding();
    try {
      if (!run.isSequential()) {
        throw new AlgorithmException(
            problem.algorithm(), "offered a selection from a task or from another thread");
      }
      run.checkpoint();
      int[] checked = feasibility.checked(nodes);
      Optional<Answer> enough = with(familyLoader, () -> certificates.ofStreamed(checked));
      if (enough.isPresent()) {
        throw new TargetReached(enough.get());
      }
    } catch (RuntimeException e) {
      ending = e;
      throw e;
    }
  }

  private int[] select(Algorithm algorithm) {
    run.checkpoint();
    int[] nodes;
    selecting.lock();
    try {
      nodes = with(algorithm.getClass().getClassLoader(), () -> algorithm.select(this));
    } catch (Throwable thrown) {
      throwIfEnding();
      if (thrown instanceof OutOfMemoryError full && certificates.hasReported()) {
        throw full;
      }
      throw explained(thrown);
    } finally {
      selecting.unlock();
    }
    throwIfEnding();
    return nodes;
  }

  private void throwIfEnding() {
    RuntimeException thrown = ending;
    if (thrown != null) {
      throw thrown;
    }
  }

  private RuntimeException explained(Throwable thrown) {
    Optional<Throwable> stop =
        Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
            .limit(MOST_CAUSES)
            .filter(AlgorithmCall::comesFromTheHost)
            .findFirst();
    if (stop.isPresent()) {
      return (RuntimeException) stop.get();
    }
    if (thrown instanceof InputException input) {
      return new InputException(
          input.reason(), input.field(), problem.algorithm() + ": " + input.getMessage());
    }
    if (thrown instanceof CancellationException) {
      run.checkpoint();
    }
    return AlgorithmException.threw(problem.algorithm(), thrown);
  }

  /** A plain cancellation may be that of the algorithm's own future. */
  private static boolean comesFromTheHost(Throwable thrown) {
    return thrown instanceof StoppedException
        || thrown instanceof SampleBackend.UnavailableException
        || thrown instanceof AlgorithmException
        || (thrown instanceof CancellationException
            && !thrown.getClass().equals(CancellationException.class));
  }

  private static <T> T with(@Nullable ClassLoader loader, Supplier<T> call) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return call.get();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** Unwinds an algorithm that has streamed a selection which is good enough. */
  private static final class TargetReached extends RuntimeException {
    private final transient Answer answer;

    TargetReached(Answer answer) {
      super("the target ratio is reached", null, false, false);
      this.answer = answer;
    }
  }

  private record GrowingSelection(Constraint.Selection selection) implements Algorithm.Selection {
    @Override
    public boolean canAdd(int node) {
      return selection.canAdd(node);
    }

    @Override
    public void add(int node) {
      selection.add(node);
    }

    @Override
    public boolean isFull() {
      return selection.isFull();
    }

    @Override
    public int[] nodes() {
      return selection.nodes();
    }
  }
}
