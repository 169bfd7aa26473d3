package dev.grapevine.server.toy;

/** A plugin that cannot even be made. */
public final class BrokenSolver {
  public BrokenSolver() {
    throw new IllegalStateException("no licence");
  }
}
