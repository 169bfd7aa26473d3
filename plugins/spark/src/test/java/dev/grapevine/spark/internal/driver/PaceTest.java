package dev.grapevine.spark.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.spark.internal.executor.Drawn;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PaceTest {
  @Property(seed = "1", tries = 300)
  void theJobsOfABatchHoldEachBlockOnceAndInOrder(
      @ForAll @IntRange(min = 1, max = 300) int blocks,
      @ForAll @IntRange(min = 1, max = 400) int cores,
      @ForAll @IntRange(max = 100_000) int bytes,
      @ForAll @IntRange int nanos) {
    long[] edges = LongStream.rangeClosed(0, blocks).map(block -> 16 * block * block).toArray();
    Pace pace = new Pace(true, 1e7);
    for (int next = 0; next < blocks; ) {
      List<long[]> job = pace.nextJob(edges, next, cores);
      assertThat(job.size()).isBetween(1, cores);
      for (long[] task : job) {
        assertThat(task)
            .hasSizeGreaterThan(1)
            .isEqualTo(Arrays.copyOfRange(edges, next, next + task.length));
        next += task.length - 1;
      }
      pace.learn(List.of(new Drawn(new byte[bytes], 100, nanos)));
    }
  }

  @Example
  void aTaskTakesAboutASecond() {
    assertThat(drawsOfEachTask(1, 10_000)).containsExactly(100_000L, 100_000L, 100_000L, 100_000L);
  }

  @Example
  void largeSamplesMakeSmallJobsEvenIfCoresThenIdle() {
    assertThat(drawsOfEachTask(249, 1)).containsExactly(10_000L, 10_000L, 10_000L, 10_000L);
    assertThat(drawsOfEachTask(15_000, 1)).containsExactly(1000L, 1000L);
  }

  /** The first job on four cores, of 4,000 blocks of 1,000 samples, with 10 MB to a job. */
  private static List<Long> drawsOfEachTask(int bytesPerDraw, long nanosPerDraw) {
    Pace pace = new Pace(true, 1e7);
    pace.learn(List.of(new Drawn(new byte[100 * bytesPerDraw], 100, 100 * nanosPerDraw - 1)));
    long[] edges = LongStream.rangeClosed(0, 4000).map(block -> 1000 * block).toArray();
    return pace.nextJob(edges, 0, 4).stream().map(task -> task[task.length - 1] - task[0]).toList();
  }
}
