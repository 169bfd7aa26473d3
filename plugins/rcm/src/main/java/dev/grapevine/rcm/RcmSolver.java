package dev.grapevine.rcm;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.internal.decorators.Answers;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.simulation.Adoptions;
import dev.grapevine.rcm.model.Infection;
import dev.grapevine.rcm.model.Options;
import dev.grapevine.rcm.seeds.MinSeeds;
import dev.grapevine.rcm.seeds.SeedSelection;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.pf4j.Extension;

/**
 * Rumor correction (Zhang, Yang and Du, "Rumor correction maximization problem in social networks",
 * 2021). The rumor has stopped, and the truth spreads by independent cascade from its seeds, more
 * easily into boosted nodes. Only infected nodes count.
 *
 * <p>Seeding is submodular, so greedy reaches 1 - 1/e. Boosting is not, and no ratio is known for
 * it in advance; each answer's certificate says what was reached.
 */
@Extension
public final class RcmSolver implements Solver, SameObjective {
  private static final Family FAMILY =
      new Family(
          "rcm",
          "Correct a rumor that has already spread, by seeding and boosting",
          "nodes corrected",
          "--graph examples/sample/graph.txt --seed-count 10 -k 20 --target-ratio 0.6",
          List.of(
              new Family.Algorithm("auto", "Greedy on the true objective, for every problem"),
              new Family.Algorithm(
                  "sandwich", "For boost: greedy on a lower and an upper bound of the gain"),
              new Family.Algorithm("ss", "For seeds: greedy on two doubling pools"),
              new Family.Algorithm("mss", "For min-seeds: greedy until one pool meets the goal"),
              new Family.Algorithm(
                  "imm", "Baseline for boost and seeds: the most influential nodes"),
              Baselines.DEGREE,
              Baselines.RANDOM),
          Options.ALL);

  /** What one problem takes, besides the options that all share. */
  private record Usage(List<String> algorithms, List<Parameter<?>> options) {}

  private static final Map<String, Usage> USAGES =
      Map.of(
          "boost",
          new Usage(
              List.of("auto", "sandwich", "imm", "degree", "random"),
              planned(Options.SEEDS, Options.SEED_COUNT)),
          "seeds",
          new Usage(List.of("auto", "ss", "imm", "degree", "random"), planned()),
          "min-seeds",
          new Usage(List.of("auto", "mss"), List.of(Options.FRACTION)),
          "joint",
          new Usage(
              List.of("auto"), List.of(Options.BUDGET, Options.SEED_COST, Options.BOOST_COST)));

  @Override
  public Family family() {
    return FAMILY;
  }

  @Override
  public List<String> tables() {
    return Adoptions.TABLES;
  }

  @Override
  public boolean acceptsAlgorithms() {
    return true;
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    String name = problem.get(Options.PROBLEM);
    check(problem, name);
    Infection rumor = Infection.of(problem, run);
    if (rumor.infected().isEmpty()) {
      return nothingToCorrect(problem, run, rumor, name);
    }
    return switch (name) {
      case "boost" -> Boosting.solve(problem, run, rumor);
      case "seeds" -> SeedSelection.solve(problem, run, rumor);
      case "min-seeds" -> MinSeeds.solve(problem, run, rumor);
      default -> Joint.solve(problem, run, rumor);
    };
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    Answer answer = Evaluation.of(problem, run);
    // Where there are boosts, the seeds were given, and the budget pays for the boosts alone.
    List<Pick> paid =
        answer.selection().stream()
            .filter(pick -> !problem.has(Options.BOOSTED) || pick.role().equals(Pick.BOOST))
            .toList();
    return Answers.withSelection(
        Planning.evaluated(problem, run, Answers.withSelection(answer, paid)), answer.selection());
  }

  /** The planner's options are still checked, and included nodes still lead. */
  private static Answer nothingToCorrect(Problem problem, Run run, Infection rumor, String name) {
    Answer nothing = Answer.nothingToGain("No node is infected, so there is nothing to correct.");
    if (!name.equals("boost") && !name.equals("seeds")) {
      return nothing;
    }
    String role = name.equals("boost") ? Pick.BOOST : Pick.SEED;
    Constraint feasible = Planning.constraint(problem, rumor.sources());
    List<Pick> included =
        Arrays.stream(feasible.included()).mapToObj(node -> new Pick(node, role, 0)).toList();
    return Planning.solve(
        problem,
        run,
        feasible,
        0,
        (sized, own, budget) -> Answers.withSelection(nothing, included));
  }

  private static void check(Problem problem, String name) {
    Usage usage = Objects.requireNonNull(USAGES.get(name));
    boolean isAdded = problem.addedAlgorithm().isPresent();
    // An added algorithm chooses one set of a known size, so it serves where the baselines do.
    if (!usage.algorithms().contains(isAdded ? Baselines.DEGREE.name() : problem.algorithm())) {
      throw new InputException(
          InputException.Reason.INVALID_PARAMETER,
          "algorithm",
          "--problem %s has no algorithm %s; it has %s%s"
              .formatted(
                  name,
                  problem.algorithm(),
                  String.join(", ", usage.algorithms()),
                  isAdded ? ". An algorithm from a plugin serves only boost and seeds" : ""));
    }
    for (Parameter<?> option : Options.ALL) {
      boolean isSpecial = USAGES.values().stream().anyMatch(any -> any.options().contains(option));
      if (isSpecial && problem.has(option) && !usage.options().contains(option)) {
        throw InputException.invalid(
            option, "--problem %s takes no %s; drop it, or change the problem", name, flag(option));
      }
    }
    Parameter<?> main = usage.options().get(0);
    boolean isPlanned = main.equals(Options.K);
    if (!problem.has(main)
        && !(isPlanned && (problem.has(Options.BUDGET) || problem.has(Planning.GOAL)))) {
      throw InputException.invalid(
          main,
          "--problem %s needs %s%s",
          name,
          flag(main),
          isPlanned ? ", or --budget or --goal in its place" : "");
    }
    double fraction = problem.find(Options.FRACTION).orElse(1.0);
    if (!(fraction > 0 && fraction <= 1)) {
      throw InputException.invalid(
          Options.FRACTION, "--fraction must be above 0 and at most 1, but is %s", fraction);
    }
  }

  /** The planner's options, led by k, and then a problem's own. */
  private static List<Parameter<?>> planned(Parameter<?>... own) {
    return Stream.concat(
            Stream.of(Options.K, Options.BUDGET, Planning.INCLUDE, Planning.COSTS, Planning.GOAL),
            Stream.of(own))
        .toList();
  }

  private static String flag(Parameter<?> option) {
    return (option.name().length() == 1 ? "-" : "--") + option.name();
  }
}
