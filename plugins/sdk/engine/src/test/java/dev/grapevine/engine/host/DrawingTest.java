package dev.grapevine.engine.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.sampling.BlockWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class DrawingTest {
  private static final Graph GRAPH = Scratch.skewed(1, 20, 40, degree -> 0.5);
  private static final int SIZE = 512;

  /** Each sample is one digit. A block takes at least 10 ms, and so 32 outlast the trial. */
  private record SlowDigits() implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () ->
          (rng, count, sink) -> {
            for (long end = System.nanoTime() + 10_000_000; System.nanoTime() < end; ) {
              LockSupport.parkNanos(end - System.nanoTime());
            }
            for (int sample = 0; sample < count; sample++) {
              sink.accept(new int[] {rng.nextInt(10)}, 0, 1);
            }
          };
    }
  }

  private static final class Backend implements SampleBackend.Connection {
    private final Duration limit;
    private final List<Long> sent = new ArrayList<>();
    private int blocks;

    Backend(Duration limit) {
      this.limit = limit;
    }

    @Override
    public boolean isAlive() {
      return true;
    }

    @Override
    public boolean repays(Duration localTime) {
      return localTime.compareTo(limit) >= 0;
    }

    @Override
    public void draw(Graph graph, Batch batch, Consumer<SampleBlock> sink, Runnable checkpoint) {
      sent.add(batch.draws());
      Sampler.Drawer drawer = batch.sampler().prepare(graph).get();
      for (int block = 0; block < batch.blocks(); block++) {
        blocks++;
        sink.accept(batch.draw(block, drawer, new BlockWriter(checkpoint, bytes -> {})));
      }
    }

    @Override
    public long[] tally(Graph graph, Batch batch, int counters, Runnable checkpoint) {
      long[] counts = new long[counters];
      draw(
          graph,
          batch,
          block -> Arrays.stream(block.values()).forEach(digit -> counts[digit]++),
          checkpoint);
      return counts;
    }

    @Override
    public void close() {}
  }

  @Test
  void aLongFirstBatchIsHandedOverMidwayAndTheNextOneWhole() {
    List<int[]> drawn = new ArrayList<>();
    Consumer<Run> work =
        run ->
            drawn.add(
                run.pool(new SlowDigits(), "pool").growTo(SIZE).growTo(2 * SIZE).blocks().stream()
                    .flatMapToInt(block -> Arrays.stream(block.values()))
                    .toArray());
    Backend backend = new Backend(Duration.ofMillis(1));
    Execution shared = execution(work).backend(backend).build();
    shared.solve();
    execution(work).build().solve();

    assertThat(drawn.get(0)).hasSize(2 * SIZE).isEqualTo(drawn.get(1));
    assertThat(backend.sent).hasSize(2).endsWith((long) SIZE);
    assertThat(backend.sent.get(0)).isBetween(1L, SIZE - 1L);
    assertThat(shared.usage().remoteSamples()).isEqualTo(backend.sent.get(0) + SIZE);
  }

  @Test
  void countsFromBothPlacesAddUpAndWhatDoesNotRepayStaysHere() {
    List<long[]> counts = new ArrayList<>();
    Consumer<Run> work = run -> counts.add(run.tally(new SlowDigits(), "check", SIZE, 10));
    Backend near = new Backend(Duration.ofMillis(1));
    Backend far = new Backend(Duration.ofDays(1));
    execution(work).backend(near).build().solve();
    execution(work).backend(far).build().solve();

    assertThat(counts.get(0)).isEqualTo(counts.get(1));
    assertThat(near.sent).singleElement().matches(draws -> draws < SIZE);
    assertThat(far.sent).isEmpty();
  }

  @Test
  void theBudgetStopsABackendAtTheFirstBlockThatDoesNotFit() {
    Backend backend = new Backend(Duration.ZERO);
    Execution execution =
        execution(run -> run.pool(new SlowDigits(), "pool").growTo(SIZE))
            .memory(MemoryBudget.of(3000))
            .backend(backend)
            .build();
    assertThatThrownBy(execution::solve).isInstanceOf(StoppedException.class);
    assertThat(backend.blocks).isBetween(1, 16);
  }

  private static Execution.Builder execution(Consumer<Run> work) {
    Solver solver =
        Scratch.solver(
            (problem, run) -> {
              work.accept(run);
              return Answer.nothingToGain("");
            });
    return Execution.of(solver, Problem.on(GRAPH).build()).threads(2);
  }
}
