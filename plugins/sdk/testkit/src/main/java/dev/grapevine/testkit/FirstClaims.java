package dev.grapevine.testkit;

import dev.grapevine.engine.host.MemoryBudget;
import java.util.concurrent.atomic.AtomicInteger;

/** A budget that grants so many claims, and refuses all later ones. */
record FirstClaims(AtomicInteger left) implements MemoryBudget {
  @Override
  public boolean tryReserve(long bytes) {
    return left.getAndDecrement() > 0;
  }

  @Override
  public void release(long bytes) {
    // Claims are counted, and not their bytes.
  }
}
