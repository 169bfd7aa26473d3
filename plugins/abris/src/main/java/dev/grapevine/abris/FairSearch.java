package dev.grapevine.abris;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.groups.Strata;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.Optional;

/** Gives any {@link Selector} its samples, and each of its selections the same certificate. */
final class FairSearch {
  /** The choosing strata together hold at most this many samples, or so many for each node. */
  private static final long MOST_DRAWS = 1 << 24;

  private static final long MOST_DRAWS_PER_NODE = 256;
  private static final long FIRST_DRAWS = 1 << 12;

  /** Past this many samples {@code auto} only doubles them, so a time limit wastes less work. */
  private static final long LONG_ROUND = 5 << 18;

  /** The objective's margin sums those of three strata, and a check's samples cost less. */
  private static final int CHECK_FACTOR = 4;

  private static final String NO_RATIO =
      "The disparity may cost more than the spread is worth, so no ratio is certified.";

  private final Run run;
  private final FairSpread model;
  private final Strata strata;
  private final ChoosingSamples samples;

  /** Whether k is the number of candidates, so that only one selection is feasible. */
  private final boolean noChoice;

  /** The last selection, which stays among the candidates so that a selector can start from it. */
  private int[] seeds = {};

  private double widestSpread;

  FairSearch(Run run, FairSpread model, Constraint budget) {
    this.run = run;
    this.model = model;
    strata = model.strata();
    samples = new ChoosingSamples(run, model, budget);
    noChoice = NodeSet.where(model.graph(), budget::allows).size() == budget.k();
  }

  /** Certifies seeds that were chosen some other way. */
  Answer offer(Problem problem, int[] given) {
    seeds = given;
    return solve(problem, hypergraph -> given, StoppingRule.precise(problem));
  }

  Answer solve(Problem problem, Selector selector, StoppingRule rule) {
    Search search =
        new Search() {
          @Override
          public Candidate choose(Round round) {
            return propose(round, selector);
          }

          @Override
          public long firstSize() {
            return FIRST_DRAWS / strata.count();
          }
        };
    return Anytime.solve(problem, run, search, progress -> limit(rule.next(progress)));
  }

  /**
   * The rule of {@code auto}. An objective near zero never gets a small margin relative to itself,
   * so where there is no ratio, margins are held against plain greedy's spread.
   */
  StoppingRule untilTarget(Problem problem) {
    StoppingRule target = StoppingRule.target(problem);
    double ratio = StoppingRule.targetRatio(problem);
    double precision = (1 - problem.targetRatio().orElse(0.9)) / 5;
    return progress -> {
      if (progress.answer().certifiedRatio().isEmpty()
          && progress.chooseSize() >= FIRST_DRAWS
          && Math.max(progress.checkMargin(), progress.overfit()) < precision * widestSpread) {
        Interval value = progress.answer().objective();
        if (progress.isOutOfReach(ratio) || value.upper() < 0) {
          return new Step.Stop(StopReason.CONVERGED);
        }
        double leastMargin = progress.checkMargin() * Math.sqrt(progress.checkSize() / mostDraws());
        if (leastMargin > (1 - ratio) * (value.estimate() + progress.checkMargin() / 2)) {
          return new Step.Stop(StopReason.SAMPLE_LIMIT);
        }
      }
      Step step = target.next(progress);
      double most = Math.max(2.0 * progress.chooseSize(), (double) LONG_ROUND / strata.count());
      return step instanceof Step.Draw draw && draw.chooseSize() > most
          ? new Step.Draw(
              most,
              Math.max((double) progress.checkSize(), draw.checkSize() * most / draw.chooseSize()))
          : step;
    };
  }

  /** Margins grow with gamma and work with the number of groups, so the pools need a cap. */
  private Step limit(Step step) {
    double most = mostDraws();
    return step instanceof Step.Draw draw
        ? new Step.Draw(Math.min(draw.chooseSize(), most), Math.min(draw.checkSize(), most))
        : step;
  }

  private double mostDraws() {
    return (double) Math.max(MOST_DRAWS, MOST_DRAWS_PER_NODE * model.graph().nodeCount())
        / strata.count();
  }

  private Candidate propose(Round round, Selector selector) {
    Proposal best;
    double price;
    int[] candidates;
    try (Hypergraph hypergraph = samples.grow(round, selector, seeds)) {
      seeds = samples.withSentinels(selector.select(hypergraph));
      best = Proposal.of(hypergraph, seeds).orBetter(samples.rivals(), hypergraph);
      price = hypergraph.priceOfFairness(best.shares());
      candidates = hypergraph.candidates;
      widestSpread = model.graph().nodeCount() * hypergraph.widestShare();
    }
    List<Pick> picks = best.picks();
    NodeSet chosen = NodeSet.of(best.seeds());
    return new Candidate(
        picks,
        model.value(best.shares()),
        Optional.of(samples.optimum(round, candidates)),
        check -> {
          long draws = Grid.atLeast((double) CHECK_FACTOR * check.size());
          CheckedShares checked =
              new CheckedShares(model, strata.hits(check, chosen, draws), draws);
          Answer answer =
              model.answer(picks, checked.objective(check.risk()), checked.shares(), price);
          if (noChoice) {
            return answer.asOptimal();
          }
          return answer.objective().lower() < 0 ? answer.withNote(NO_RATIO) : answer;
        });
  }
}
