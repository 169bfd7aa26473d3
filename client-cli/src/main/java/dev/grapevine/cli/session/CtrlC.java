package dev.grapevine.cli.session;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Lets a command finish after Ctrl-C: the command's thread is interrupted, which cancels its call,
 * and the JVM waits while it prints the best answer so far. The JVM then exits with status 130.
 */
public final class CtrlC {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Consumer<Thread> hooks;
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile boolean pressed;

  private CtrlC(Consumer<Thread> hooks) {
    this.hooks = hooks;
  }

  public static CtrlC ofThisProcess() {
    return new CtrlC(Runtime.getRuntime()::addShutdownHook);
  }

  /** For commands that run inside another program. */
  public static CtrlC never() {
    return new CtrlC(hook -> {});
  }

  public boolean wasPressed() {
    return pressed;
  }

  /** Clears the interrupt, which has done its work, so that files can still be written. */
  public void acknowledge() {
    Thread.interrupted();
  }

  void interruptThisThread() {
    Thread command = Thread.currentThread();
    hooks.accept(
        new Thread(
            () -> {
              if (finished.getCount() > 0) {
                pressed = true;
                command.interrupt();
                awaitCommand();
              }
            },
            "ctrl-c"));
  }

  void finish() {
    finished.countDown();
  }

  private void awaitCommand() {
    try {
      finished.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
