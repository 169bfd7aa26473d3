package dev.grapevine.spark.internal.driver;

import dev.grapevine.spark.internal.executor.Drawn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sizes the tasks of one sampler, from what its last job took. The clock thus decides who draws a
 * block, but never what is in it.
 */
final class Pace {
  /** Long enough to dwarf a task's launch, and short enough that solves take turns. */
  private static final double TASK_NANOS = 1e9;

  private static final double TASK_BYTES = 1 << 25;

  /** Until a job has returned, a sample is taken to be slow and large. */
  private volatile double nanosPerDraw = 1e6;

  private volatile double bytesPerDraw;
  private final double jobBytes;

  /**
   * Starts with a guess.
   *
   * @param stored whether samples return, and not only their counts
   * @param jobBytes about how much one job may bring to the driver
   */
  Pace(boolean stored, double jobBytes) {
    bytesPerDraw = stored ? 1e4 : 1;
    this.jobBytes = jobBytes;
  }

  /**
   * Cuts the next job from a batch: at most one task a core, each of at least one block.
   *
   * @param edges the edges of the batch's blocks, of which {@code first} are done
   * @return the edges of each task's blocks
   */
  List<long[]> nextJob(long[] edges, int first, int cores) {
    int last = edges.length - 1;
    double bytes = Math.min(TASK_BYTES, jobBytes / cores);
    double most = Math.min(TASK_NANOS / nanosPerDraw, bytes / bytesPerDraw);
    double left = (double) (edges[last] - edges[first]);
    // Equal tasks, so that the last job keeps every core busy too.
    double share = left / cores / Math.ceil(left / cores / most);
    List<long[]> tasks = new ArrayList<>();
    for (int from = first; from < last && tasks.size() < cores; ) {
      double goal = edges[first] + (tasks.size() + 1) * share;
      int to = from + 1;
      while (to < last && (edges[to] + edges[to + 1]) / 2.0 <= goal) {
        to++;
      }
      tasks.add(Arrays.copyOfRange(edges, from, to + 1));
      from = to;
      if ((edges[to] - edges[first]) * bytesPerDraw > 2 * jobBytes) {
        break;
      }
    }
    return tasks;
  }

  void learn(List<Drawn> job) {
    double draws = job.stream().mapToDouble(Drawn::draws).sum();
    nanosPerDraw = (1 + job.stream().mapToDouble(Drawn::nanos).sum()) / draws;
    bytesPerDraw = (1 + job.stream().mapToDouble(drawn -> drawn.packed().length).sum()) / draws;
  }
}
