package dev.grapevine.server.internal.plugins;

import dev.grapevine.api.Family;
import dev.grapevine.api.Solver;
import dev.grapevine.api.parameter.Parameter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A solver from a plugin, with its description as it was read and checked at start-up.
 *
 * @param family what the solver says about itself, without the added algorithms
 * @param own the same as a message
 */
public record InstalledFamily(
    Solver solver,
    Family family,
    dev.grapevine.v1.Solver own,
    boolean acceptsAlgorithms,
    List<AddedAlgorithm> added) {

  static InstalledFamily of(Solver solver, String version) {
    Family family = solver.family();
    return new InstalledFamily(
        solver,
        family,
        Descriptions.of(family, solver.tables(), version),
        solver.acceptsAlgorithms(),
        List.of());
  }

  public String name() {
    return family.name();
  }

  /** The names of its own algorithms, and then of the added ones. */
  public List<String> algorithms() {
    return Stream.concat(
            family.algorithms().stream().map(Family.Algorithm::name),
            added.stream().map(AddedAlgorithm::name))
        .toList();
  }

  /** The added algorithm of this name. */
  public Optional<AddedAlgorithm> added(String name) {
    return added.stream().filter(algorithm -> algorithm.name().equals(name)).findFirst();
  }

  /** The parameters of the added algorithms. Those of one plugin may share one. */
  public List<Parameter<?>> addedParameters() {
    return added.stream().flatMap(algorithm -> algorithm.parameters().stream()).distinct().toList();
  }

  /** The names of the added algorithms that declare a parameter. */
  public List<String> usersOf(Parameter<?> parameter) {
    return added.stream()
        .filter(algorithm -> algorithm.parameters().contains(parameter))
        .map(AddedAlgorithm::name)
        .toList();
  }

  InstalledFamily with(AddedAlgorithm algorithm) {
    List<AddedAlgorithm> more = Stream.concat(added.stream(), Stream.of(algorithm)).toList();
    return new InstalledFamily(solver, family, own, acceptsAlgorithms, more);
  }
}
