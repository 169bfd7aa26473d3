package dev.grapevine.server.internal.plugins;

import dev.grapevine.api.Family;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.parameter.Range;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.v1.ParameterKind;
import java.util.List;

/** Puts what a family says about itself into the contract's messages. */
final class Descriptions {
  private Descriptions() {}

  static dev.grapevine.v1.Solver of(Family family, List<String> tables, String version) {
    var solver =
        dev.grapevine.v1.Solver.newBuilder()
            .setFamily(family.name())
            .setSummary(family.summary())
            .setObjectiveName(family.objectiveName())
            .setExample(family.example())
            .addAllTables(tables)
            .setVersion(version);
    for (Family.Algorithm algorithm : family.algorithms()) {
      solver.addAlgorithmsBuilder().setName(algorithm.name()).setHelp(algorithm.help());
    }
    family.parameters().forEach(parameter -> solver.addParameters(of(parameter)));
    return solver.build();
  }

  /** The family with its added algorithms and their parameters. */
  static dev.grapevine.v1.Solver of(InstalledFamily family) {
    var solver = family.own().toBuilder();
    for (AddedAlgorithm added : family.added()) {
      solver
          .addAlgorithmsBuilder()
          .setName(added.name())
          .setHelp(added.help())
          .setPlugin(added.plugin());
    }
    for (Parameter<?> parameter : family.addedParameters()) {
      List<String> users = family.usersOf(parameter);
      String lead = parameter.isRequired() ? "Required for " : "For ";
      // Clients would ask every algorithm for a parameter that is marked as required.
      solver.addParameters(
          of(parameter).toBuilder()
              .setHelp(lead + String.join(" and ", users) + ": " + parameter.help())
              .setRequired(false)
              .setForSolve(true)
              .setForEvaluate(false)
              .addAllAlgorithms(users));
    }
    return solver.build();
  }

  private static dev.grapevine.v1.Parameter of(Parameter<?> parameter) {
    var message =
        dev.grapevine.v1.Parameter.newBuilder()
            .setName(parameter.name())
            .setKind(ParameterKind.valueOf("PARAMETER_KIND_" + parameter.kind().name()))
            .setHelp(parameter.help())
            .setRequired(parameter.isRequired())
            .setDefaultValue(parameter.defaultValue().map(Descriptions::text).orElse(""))
            .addAllChoices(parameter.choices())
            .addAllColumns(parameter.columns())
            .setRole(parameter.role().orElse(""))
            .setForSolve(parameter.isForSolve())
            .setForEvaluate(parameter.isForEvaluate());
    if (Double.isFinite(parameter.minimum())) {
      message.setMinimum(parameter.minimum());
    }
    if (Double.isFinite(parameter.maximum())) {
      message.setMaximum(parameter.maximum());
    }
    return message.build();
  }

  /** A default as a user would type it; empty for lists and tables. */
  private static String text(Object value) {
    if (value instanceof Number number) {
      return Wording.number(number.doubleValue());
    }
    if (value instanceof Range range) {
      return Wording.number(range.least())
          + ".."
          + (Double.isFinite(range.most()) ? Wording.number(range.most()) : "");
    }
    return value instanceof String || value instanceof Boolean ? value.toString() : "";
  }
}
