package dev.grapevine.engine.coverage;

import dev.grapevine.api.answer.Pick;
import java.util.List;

/**
 * Greedy's selection on a pool, with gains counted in samples.
 *
 * @param hit how many samples the selection hits
 * @param bound no feasible selection hits more samples of this pool
 */
public record Cover(List<Pick> picks, long hit, double bound) {}
