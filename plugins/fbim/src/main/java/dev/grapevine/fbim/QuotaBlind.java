package dev.grapevine.fbim;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.spread.SpreadSearch;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The baseline: plain influence maximization, with the quotas that it breaks. It stops where it
 * would without quotas, but keeps its bound to itself, as its selection need not be feasible.
 */
final class QuotaBlind implements Search, StoppingRule {
  private final Quotas quotas;
  private final SpreadSearch search;
  private final StoppingRule rule;
  private @Nullable Candidate bounded;

  QuotaBlind(Problem problem, Run run, Influence influence, Quotas quotas) {
    this.quotas = quotas;
    search =
        new SpreadSearch(
            problem, run, influence, PriceOfFairness.budget(problem), quotas.byGroup());
    rule = search.rule();
  }

  @Override
  public Candidate choose(Round round) {
    bounded = search.choose(round);
    return bounded
        .describedBy(
            (answer, check) -> quotas.withBreaches(answer).withMetric(PriceOfFairness.METRIC, 0))
        .withoutBound();
  }

  @Override
  public long firstSize() {
    return search.firstSize();
  }

  @Override
  public Step next(Progress progress) {
    Candidate candidate = Objects.requireNonNull(bounded);
    Answer answer =
        progress.answer().withOptimumUpperBound(candidate.optimum().orElseThrow().upper());
    Step step =
        rule.next(new Progress(progress.chooseSize(), progress.checkSize(), candidate, answer));
    return step instanceof Step.Stop ? new Step.Stop(StopReason.COMPLETED) : step;
  }
}
