package dev.grapevine.rps;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.SolverContract;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class RpsContractTest extends SolverContract {
  private static final double[] WEIGHTS = {9, 25, 1, 0.5, 3, 0, 8};

  private static final List<ExactCase> ANY_SIZE =
      List.of(enumerated("a source and a suspect", Diffusion.IC, "rumor", 1, 0.3, 4));

  private static final List<ExactCase> CASES =
      Stream.concat(
              ExactCase.published("rps").stream(),
              Stream.of(
                  enumerated("a source and a suspect", Diffusion.IC, "rumor", 1, 0.3, 2),
                  enumerated("two suspects", Diffusion.LT, "truth", 0.6, 0.3, 2),
                  enumerated("two unlikely suspects", Diffusion.IC, "truth", 0.03, 0.01, 2)))
          .toList();

  @Override
  protected boolean hasFallback() {
    return true;
  }

  @Override
  protected Solver solver() {
    return new RpsSolver();
  }

  @Override
  protected List<ExactCase> casesOfAnySize() {
    return ANY_SIZE;
  }

  @Override
  protected List<ExactCase> cases() {
    return CASES;
  }

  private static ExactCase enumerated(
      String name, Diffusion diffusion, String ties, double first, double second, int k) {
    double[] chances = Arrays.copyOf(new double[] {first, second}, WEIGHTS.length);
    Instance instance =
        Instance.random(4, WEIGHTS.length, 13)
            .with("k", k)
            .with("model", diffusion.name().toLowerCase(Locale.ROOT))
            .with("ties", ties)
            .with("suspects", new NodeTable(chances))
            .with("weights", new NodeTable(WEIGHTS))
            .with("exclude", NodeSet.of(2));
    ToDoubleFunction<NodeSet> loss =
        seeds ->
            PlainRace.loss(
                instance.graph(), diffusion, chances, WEIGHTS, seeds, ties.equals("rumor") ? 1 : 0);
    double baseline = loss.applyAsDouble(NodeSet.EMPTY);
    return ExactCase.enumerate(
        "uneven weights, " + name,
        instance,
        Pick.SEED,
        k,
        seeds ->
            IntStream.range(0, 3).anyMatch(seeds::contains)
                ? Double.NaN
                : baseline - loss.applyAsDouble(seeds));
  }
}
