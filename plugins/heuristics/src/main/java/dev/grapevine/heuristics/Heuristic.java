package dev.grapevine.heuristics;

import dev.grapevine.api.Algorithm;
import java.util.List;

/** An algorithm for every built-in family. */
interface Heuristic extends Algorithm {
  @Override
  default List<String> families() {
    return List.of("abris", "fbim", "im", "rcm", "rps", "tlrm");
  }
}
