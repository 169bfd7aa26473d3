package dev.grapevine.cli.compare;

import com.google.common.base.Splitter;
import dev.grapevine.cli.problem.BuiltInOptions;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Spelling;
import dev.grapevine.v1.ParameterKind;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The values that one parameter, or else one built-in option, takes in turn. */
record Sweep(String name, boolean ofParameter, List<String> values) {
  /** Changes nothing, once. */
  static final Sweep NONE = new Sweep("", false, List.of(""));

  private static final List<String> OPTIONS =
      List.of("target-ratio", "epsilon", "delta", "probability");
  private static final Set<ParameterKind> NUMERIC =
      Set.of(ParameterKind.PARAMETER_KIND_INTEGER, ParameterKind.PARAMETER_KIND_NUMBER);

  /** Reads {@code NAME=A,B,C}. */
  static Sweep parse(String text, Solver solver) {
    List<String> known = new ArrayList<>();
    solver.getParametersList().stream()
        .filter(parameter -> parameter.getForSolve() && NUMERIC.contains(parameter.getKind()))
        .forEach(parameter -> known.add(parameter.getName()));
    Set<String> parameters = Set.copyOf(known);
    for (String option : OPTIONS) {
      boolean taken =
          solver.getParametersList().stream()
              .anyMatch(parameter -> parameter.getForSolve() && parameter.getName().equals(option));
      known.add(taken ? BuiltInOptions.PREFIX + option : option);
    }

    List<String> sides = Splitter.on('=').limit(2).trimResults().splitToList(text);
    List<String> values =
        Splitter.on(',').trimResults().omitEmptyStrings().splitToList(sides.get(sides.size() - 1));
    if (sides.size() < 2 || values.isEmpty()) {
      throw CommandException.badInput("--sweep takes a name and values, as in k=10,20,50");
    }
    String name = sides.get(0);
    if (!known.contains(name)) {
      throw CommandException.badInput(
          "--sweep: '"
              + name
              + "' is not one of "
              + String.join(", ", known)
              + Spelling.hint(name, known));
    }
    for (String value : values) {
      if (!value.matches("-?(\\d+\\.?\\d*|\\.\\d+)([eE]-?\\d+)?")) {
        throw CommandException.badInput("--sweep: '" + value + "' is not a number");
      }
    }
    return new Sweep(name, parameters.contains(name), values);
  }

  boolean varies() {
    return !name.isEmpty();
  }

  void apply(String value, SolveRequest.Builder request) {
    if (ofParameter) {
      request.getProblemBuilder().putParameters(name, Value.newBuilder().setText(value).build());
      return;
    }
    switch (name.replace(BuiltInOptions.PREFIX, "")) {
      case "" -> {}
      case "target-ratio" -> request.getOptionsBuilder().setTargetRatio(Double.parseDouble(value));
      case "epsilon" -> request.getOptionsBuilder().setEpsilon(Double.parseDouble(value));
      case "delta" -> request.getOptionsBuilder().setDelta(Double.parseDouble(value));
      case "probability" -> request.getProblemBuilder().getGraphBuilder().setProbability(value);
      default -> throw new IllegalStateException("cannot sweep " + name);
    }
  }
}
