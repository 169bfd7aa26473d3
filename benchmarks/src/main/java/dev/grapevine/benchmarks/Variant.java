package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Algorithm;
import dev.grapevine.v1.Solver;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * One problem that the server solves: a family, or one choice of its parameter {@code problem}.
 *
 * @param refused the workload's parameters that belong to the family's other problems
 */
record Variant(
    Solver solver, Optional<String> problem, Set<String> refused, List<Algorithm> algorithms) {
  private static final String PROBLEM = "problem";

  /** A value for each number that some problem requires. */
  static final Map<String, String> SCALARS =
      Map.of("k", "20", "quota", "1..", "seed-count", "10", "fraction", "0.3", "budget", "10");

  /** Asks the server for its families, and learns from its refusals what each problem takes. */
  static List<Variant> discover(Bench bench, Server server) {
    Workload toy = new Workload(bench.generated(200, 600), SCALARS);
    List<Variant> variants = new ArrayList<>();
    for (Solver solver : server.client().listSolvers().getSolversList()) {
      List<Optional<String>> problems =
          solver.getParametersList().stream()
              .filter(parameter -> parameter.getName().equals(PROBLEM))
              .flatMap(parameter -> parameter.getChoicesList().stream())
              .map(Optional::of)
              .toList();
      Set<Algorithm> unused = new HashSet<>(solver.getAlgorithmsList());
      for (Optional<String> problem :
          problems.isEmpty() ? List.of(Optional.<String>empty()) : problems) {
        Variant variant = probe(server, toy, solver, problem);
        variant.algorithms.forEach(unused::remove);
        variants.add(variant);
      }
      if (!unused.isEmpty()) {
        throw new IllegalStateException("no problem of " + solver.getFamily() + " takes " + unused);
      }
    }
    return variants;
  }

  String name() {
    return solver.getFamily() + problem.map(own -> " " + own).orElse("");
  }

  Question question(Server server, Workload workload) {
    Question question = workload.question(server, solver);
    for (String parameter : refused) {
      question = question.without(parameter);
    }
    return problem.isPresent() ? question.with(PROBLEM, problem.get()) : question;
  }

  boolean takes(String parameter) {
    return solver.getParametersList().stream().anyMatch(own -> own.getName().equals(parameter));
  }

  private static Variant probe(
      Server server, Workload toy, Solver solver, Optional<String> problem) {
    Variant variant = new Variant(solver, problem, new HashSet<>(), new ArrayList<>());
    for (Algorithm algorithm : solver.getAlgorithmsList()) {
      if (variant.accepts(server, toy, algorithm)) {
        variant.algorithms.add(algorithm);
      }
    }
    return variant;
  }

  private boolean accepts(Server server, Workload toy, Algorithm algorithm) {
    while (true) {
      Question question = question(server, toy).algorithm(algorithm.getName()).timeLimit(0);
      try {
        question.solve();
        return true;
      } catch (GrapevineException refusal) {
        if (refusal.field().equals("algorithm")) {
          return false;
        }
        if (!SCALARS.containsKey(refusal.field()) || !refused.add(refusal.field())) {
          throw refusal;
        }
      }
    }
  }
}
