package dev.grapevine.api;

import dev.grapevine.api.parameter.Parameter;
import java.util.List;

/**
 * What a solver says about itself.
 *
 * @param name what users type, such as {@code im}
 * @param summary the question that the family answers, in one line
 * @param objectiveName what the objective counts, such as "nodes reached"
 * @param example the command-line options of a typical solve
 * @param algorithms the ways to solve it; the first is the default
 * @param parameters the inputs besides the graph
 */
public record Family(
    String name,
    String summary,
    String objectiveName,
    String example,
    List<Algorithm> algorithms,
    List<Parameter<?>> parameters) {

  public Family {
    algorithms = List.copyOf(algorithms);
    parameters = List.copyOf(parameters);
    if (algorithms.isEmpty()) {
      throw new IllegalArgumentException("family " + name + " declares no algorithm");
    }
    if (parameters.stream().map(Parameter::name).distinct().count() < parameters.size()) {
      throw new IllegalArgumentException("family " + name + " declares a parameter twice");
    }
  }

  /** One way to solve the family's problem, with a line of help. */
  public record Algorithm(String name, String help) {}
}
