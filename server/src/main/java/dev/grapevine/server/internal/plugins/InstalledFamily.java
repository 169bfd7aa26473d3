package dev.grapevine.server.internal.plugins;

import dev.grapevine.api.Family;
import dev.grapevine.api.Solver;

/** A solver from a plugin, with its description as it was read and checked at start-up. */
public record InstalledFamily(Solver solver, Family family, dev.grapevine.v1.Solver message) {
  public String name() {
    return family.name();
  }
}
