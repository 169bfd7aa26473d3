package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.Solver;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A problem for any family on a generated network: each gets the values that it knows.
 *
 * @param scalars by parameter, as the command line takes them
 */
record Workload(Path folder, Map<String, String> scalars) {
  Path graph() {
    return folder.resolve("graph.txt");
  }

  Map<String, Path> nodeLists() {
    return Map.of("rumor", folder.resolve("rumor.txt"));
  }

  List<String> rumor() {
    return Io.call(() -> Files.readAllLines(folder.resolve("rumor.txt")));
  }

  Map<String, Path> tables() {
    return Map.of("groups", folder.resolve("groups.csv"));
  }

  Question question(Server server, Solver solver) {
    Question question = server.ask(solver.getFamily(), graph());
    for (Parameter parameter : solver.getParametersList()) {
      String name = parameter.getName();
      if (scalars.containsKey(name)) {
        question = question.with(name, scalars.get(name));
      } else if (nodeLists().containsKey(name)) {
        question = question.withNodes(name, nodeLists().get(name));
      } else if (tables().containsKey(name)) {
        question = question.withTable(name, tables().get(name));
      }
    }
    return question;
  }

  /** The same question as a line of a load test's scenario, with paths from {@link #folder}. */
  String scenarioLine(Solver solver) {
    return solver.getParametersList().stream()
        .map(parameter -> option(parameter.getName()))
        .collect(Collectors.joining("", solver.getFamily() + " --graph graph.txt", ""));
  }

  private String option(String name) {
    String flag = (name.length() == 1 ? " -" : " --") + name;
    if (scalars.containsKey(name)) {
      return flag + " " + scalars.get(name);
    } else if (nodeLists().containsKey(name)) {
      return flag + "-file " + folder.relativize(nodeLists().get(name));
    }
    return tables().containsKey(name) ? flag + " " + folder.relativize(tables().get(name)) : "";
  }
}
