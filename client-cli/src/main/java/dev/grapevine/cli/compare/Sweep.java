package dev.grapevine.cli.compare;

import com.google.common.base.Splitter;
import dev.grapevine.cli.problem.BuiltInOptions;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Spelling;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.ParameterKind;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.Value;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The values that one parameter, or else one built-in option, takes in turn. */
record Sweep(String name, boolean ofParameter, List<String> values) {
  /** Changes nothing, once. */
  static final Sweep NONE = new Sweep("", false, List.of(""));

  private static final List<String> OPTIONS =
      List.of("target-ratio", "epsilon", "delta", "probability");
  static final Set<ParameterKind> NUMERIC =
      Set.of(ParameterKind.PARAMETER_KIND_INTEGER, ParameterKind.PARAMETER_KIND_NUMBER);
  private static final Set<ParameterKind> WORDED =
      Set.of(
          ParameterKind.PARAMETER_KIND_RANGE,
          ParameterKind.PARAMETER_KIND_CHOICE,
          ParameterKind.PARAMETER_KIND_FLAG,
          ParameterKind.PARAMETER_KIND_TEXT,
          ParameterKind.PARAMETER_KIND_ARC_COLUMN);

  /** One value of a list. The comma of {@code uniform:LO,HI} separates nothing. */
  private static final Pattern PROBABILITY = Pattern.compile("\\s*uniform:[^,]*,[^,]*|[^,]+");

  /** Reads {@code NAME=A,B,C}. */
  static Sweep parse(String text, Solver solver) {
    Map<String, Parameter> parameters = new LinkedHashMap<>();
    solver.getParametersList().stream()
        .filter(Parameter::getForSolve)
        .forEach(parameter -> parameters.put(parameter.getName(), parameter));
    List<String> options =
        OPTIONS.stream()
            .map(option -> parameters.containsKey(option) ? BuiltInOptions.PREFIX + option : option)
            .toList();
    parameters
        .values()
        .removeIf(one -> !NUMERIC.contains(one.getKind()) && !WORDED.contains(one.getKind()));
    List<String> known = Stream.concat(parameters.keySet().stream(), options.stream()).toList();

    List<String> sides = Splitter.on('=').limit(2).trimResults().splitToList(text);
    String name = sides.get(0);
    Parameter parameter = parameters.get(name);
    boolean ofProbability = parameter == null && name.endsWith("probability");
    List<String> values = sides.size() < 2 ? List.of() : split(sides.get(1), ofProbability);
    if (values.isEmpty()) {
      throw CommandException.badInput("--sweep takes a name and values, as in k=10,20,50");
    }
    if (!known.contains(name)) {
      throw CommandException.badInput(
          "--sweep: '"
              + name
              + "' is not one of "
              + String.join(", ", known)
              + Spelling.hint(name, known));
    }
    boolean numeric = parameter == null ? !ofProbability : NUMERIC.contains(parameter.getKind());
    for (String value : values) {
      if (numeric && !isNumber(value)) {
        throw CommandException.badInput("--sweep: '" + value + "' is not a number");
      }
    }
    return new Sweep(name, parameter != null, values);
  }

  private static List<String> split(String list, boolean ofProbability) {
    Stream<String> values =
        ofProbability
            ? PROBABILITY.matcher(list).results().map(MatchResult::group)
            : Splitter.on(',').splitToStream(list);
    return values.map(String::strip).filter(value -> !value.isEmpty()).toList();
  }

  static boolean isNumber(String value) {
    return value.matches("-?(\\d+\\.?\\d*|\\.\\d+)([eE]-?\\d{1,9})?");
  }

  /** Whether the values can lie along an axis of numbers. */
  boolean isNumeric() {
    return values.stream().allMatch(Sweep::isNumber);
  }

  /** The name of its column, among others that it must not be mistaken for. */
  String heading(Collection<String> taken) {
    return taken.contains(name) ? "swept " + name : name;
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
