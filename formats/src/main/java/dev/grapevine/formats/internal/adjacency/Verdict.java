package dev.grapevine.formats.internal.adjacency;

/** Whether some rows have a shape other than that of an edge list. */
enum Verdict {
  YES,
  NO,
  /** They fit both, so the user must say. */
  EITHER
}
