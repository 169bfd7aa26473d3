package dev.grapevine.server.internal.graphs;

import dev.grapevine.server.internal.scheduling.Turn;
import dev.grapevine.v1.LoadProgress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** Turns a loader's many reports into ten messages a second, and none for a quick load. */
public final class ProgressMeter implements DoubleConsumer {
  private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Turn turn;
  private final Consumer<LoadProgress> listener;
  private long last = System.nanoTime();

  /** Each report is also a checkpoint. */
  public ProgressMeter(Turn turn, Consumer<LoadProgress> listener) {
    this.turn = turn;
    this.listener = listener;
  }

  @Override
  public void accept(double fraction) {
    turn.checkpoint();
    long now = System.nanoTime();
    if (now - last >= PERIOD_NANOS) {
      last = now;
      listener.accept(LoadProgress.newBuilder().setFraction(fraction).build());
    }
  }
}
