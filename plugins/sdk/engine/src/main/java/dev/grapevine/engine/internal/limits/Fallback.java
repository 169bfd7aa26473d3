package dev.grapevine.engine.internal.limits;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.loop.Candidate;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A {@link Run#fallback} whose bounds hold for any feasible selection. So the first candidate can
 * take the heuristic's place as soon as it is chosen.
 *
 * @param seeds a feasible selection, found without samples
 * @param bounds makes an answer of feasible picks, without samples
 */
public record Fallback(Supplier<int[]> seeds, Function<List<Pick>, Answer> bounds)
    implements Supplier<Answer> {
  /** The note of an answer that no sample chose. */
  public static final String HEURISTIC =
      "A limit came before the first answer, so this is a plain heuristic's choice. Its value was"
          + " not measured: the bounds are wide, and the estimate says nothing more.";

  /** The note of an answer that samples chose, and none checked. */
  public static final String UNCHECKED =
      "A limit came before the first check of this choice. Its value was not measured: the bounds"
          + " are wide, and the estimate says nothing more.";

  /** The answer where all that is known is that every selection is worth from 0 to {@code most}. */
  public static Answer upTo(double most, List<Pick> picks) {
    return Answer.of(picks, new Interval(0, 0, most)).withOptimumUpperBound(most);
  }

  /** Seeds with no known gain. */
  public static List<Pick> picks(int[] seeds) {
    return Arrays.stream(seeds).mapToObj(seed -> Pick.seed(seed, 0)).toList();
  }

  @Override
  public Answer get() {
    return bounds.apply(picks(seeds.get())).withNote(HEURISTIC);
  }

  /** The answer with a candidate's picks, and with its bound on the optimum if that is lower. */
  public Answer with(Candidate candidate) {
    Answer answer = bounds.apply(candidate.picks()).withNote(UNCHECKED);
    // An answer with no bound of its own, as for a goal, is not one that this bound is about.
    OptionalDouble known = answer.optimumUpperBound();
    return candidate
        .optimum()
        .filter(bound -> known.isPresent())
        .map(bound -> answer.withOptimumUpperBound(Math.min(bound.upper(), known.getAsDouble())))
        .orElse(answer);
  }
}
