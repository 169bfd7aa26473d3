package dev.grapevine.server.internal.plugins;

import dev.grapevine.api.parameter.Parameter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the names for which an algorithm cannot join a family. Its parameters become options of the
 * whole family, so none may change what an option means to the other algorithms.
 */
final class NameClashes {
  /** The options that any solve has. A family may take most of these names, but only for itself. */
  private static final Set<String> OPTIONS =
      Set.of(
          """
          h help server tls tls-ca token-file plugins
          graph format directed undirected reverse repeats probability instance-seed
          columns header no-header delimiter decimal encoding sheet
          algorithm target-ratio epsilon delta time-limit random-seed threads
          algorithms sweep fresh-samples detach request-id runs certify
          json csv output table report progress"""
              .split("\\s+"));

  /** Clients make more options of a list or a table, such as {@code --rumor-file}. */
  private static final List<String> SUFFIXES =
      List.of("-file", "-key", "-columns", "-encoding", "-delimiter", "-decimal", "-sheet");

  private static final Set<Parameter.Kind> FROM_FILES =
      Set.of(
          Parameter.Kind.NODES,
          Parameter.Kind.NODE_TABLE,
          Parameter.Kind.GROUPS,
          Parameter.Kind.GROUP_TABLE);

  private NameClashes() {}

  /** The first clash, in words for the algorithm's author. */
  static Optional<String> between(AddedAlgorithm algorithm, InstalledFamily family) {
    if (family.algorithms().contains(algorithm.name())) {
      return Optional.of(
          "%s already has an algorithm '%s'%s; rename one"
              .formatted(
                  family.name(),
                  algorithm.name(),
                  family.added(algorithm.name()).map(one -> ", from " + one.plugin()).orElse("")));
    }
    return algorithm.parameters().stream()
        .flatMap(
            parameter ->
                rivals(parameter, family)
                    .map(
                        rival ->
                            "the parameter '%s' of '%s' clashes with %s; rename it"
                                .formatted(parameter.name(), algorithm.name(), rival)))
        .findFirst();
  }

  private static Stream<String> rivals(Parameter<?> parameter, InstalledFamily family) {
    Stream<String> options =
        OPTIONS.contains(parameter.name()) ? Stream.of("an option of every solve") : Stream.empty();
    Stream<String> own =
        family.family().parameters().stream()
            .filter(other -> clash(parameter, other))
            .map(other -> "'%s' of the family %s".formatted(other.name(), family.name()));
    Stream<String> added =
        family.addedParameters().stream()
            .filter(other -> !other.equals(parameter) && clash(parameter, other))
            .map(
                other ->
                    "'%s' of the algorithm '%s'"
                        .formatted(other.name(), family.usersOf(other).get(0)));
    return Stream.of(options, own, added).flatMap(rivals -> rivals);
  }

  private static boolean clash(Parameter<?> one, Parameter<?> other) {
    return optionsOf(one).anyMatch(option -> optionsOf(other).anyMatch(option::equals));
  }

  private static Stream<String> optionsOf(Parameter<?> parameter) {
    String name = parameter.name();
    return Stream.concat(
        name.equals("groups") ? Stream.of(name, "group-by") : Stream.of(name),
        FROM_FILES.contains(parameter.kind())
            ? SUFFIXES.stream().map(name::concat)
            : Stream.empty());
  }
}
