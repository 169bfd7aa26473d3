package dev.grapevine.api.answer;

/** Why a solve ended. Each reason comes with the best answer so far. */
public enum StopReason {
  /** The certificate meets the target. */
  TARGET_REACHED,
  /** The target is unmet, and the gap is the bound's: more samples would not close it. */
  CONVERGED,
  /** A paper's own rule, a baseline, an evaluation, or nothing to gain. */
  COMPLETED,
  /** The target is out of reach of the most samples that a pool may hold. */
  SAMPLE_LIMIT,
  TIME_LIMIT,
  MEMORY_LIMIT,
  CANCELLED
}
