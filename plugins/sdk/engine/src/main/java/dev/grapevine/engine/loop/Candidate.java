package dev.grapevine.engine.loop;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.internal.decorators.Answers;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A selection that has not been checked yet.
 *
 * @param fitted its objective on the samples that chose it, which flatters it; only rules read this
 * @param optimum a bound on every feasible selection, if one is proved
 * @param scorer gives the answer, with the true objective from the samples of a check
 */
public record Candidate(
    List<Pick> picks, double fitted, Optional<Bound> optimum, Function<Check, Answer> scorer) {

  /**
   * A bound on the optimum.
   *
   * @param onSample the bound on the choosing pool itself, without the margin for sampling
   * @param upper the bound on the true optimum
   */
  public record Bound(double onSample, double upper) {}

  /** The chosen nodes, in order. */
  public int[] nodes() {
    return picks.stream().mapToInt(Pick::node).toArray();
  }

  /** Adds groups, metrics, notes or tables to each answer. */
  public Candidate describedBy(BiFunction<Answer, Check, Answer> describe) {
    return new Candidate(
        picks, fitted, optimum, check -> describe.apply(scorer.apply(check), check));
  }

  /** The same selection with no certificate, for one that is not feasible. */
  public Candidate withoutBound() {
    return new Candidate(picks, fitted, Optional.empty(), scorer.andThen(Candidate::unproved));
  }

  /** An answer that is declared optimal would bring a certificate of its own. */
  private static Answer unproved(Answer answer) {
    return answer.isOptimal() ? Answers.withoutCertificate(answer) : answer;
  }
}
