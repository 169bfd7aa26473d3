package dev.grapevine.rcm.seeds;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.coverage.ImmRule;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import org.jspecify.annotations.Nullable;

/**
 * The paper's baseline {@code imm}, which maximizes plain influence and knows nothing of the rumor.
 * As a stopping rule it lets IMM finish, and then goes on until the margins are small.
 */
public final class ImmBaseline implements StoppingRule {
  private final StoppingRule precise;
  private @Nullable Imm imm;
  private int[] nodes = {};
  private Step immStep = new Step.Stop(StopReason.COMPLETED);

  private record Imm(CoverageSearch search, ImmRule rule) {}

  public ImmBaseline(Problem problem, Run run, Constraint budget) {
    Graph graph = problem.graph();
    precise = StoppingRule.precise(problem);
    Influence influence = new Influence(Diffusion.IC, Roots.all(graph));
    imm =
        new Imm(
            CoverageSearch.of(run, graph, influence, budget),
            new ImmRule(problem, budget.k(), influence.scale()));
  }

  /** The selection, which improves with the rounds until the rule of IMM is met. */
  public int[] nodes(Round round) {
    if (imm != null) {
      Candidate candidate = imm.search().choose(round);
      nodes = candidate.nodes();
      Answer fitted = Answer.of(candidate.picks(), Interval.exactly(candidate.fitted()));
      immStep = imm.rule().next(new Progress(round.size(), round.size(), candidate, fitted));
      if (immStep instanceof Step.Stop) {
        imm.search().pool().close();
        imm = null;
      }
    }
    return nodes;
  }

  @Override
  public Step next(Progress progress) {
    return imm != null ? immStep : precise.next(progress);
  }
}
