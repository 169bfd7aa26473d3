package dev.grapevine.server.internal.plugins;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.parameter.Parameter;
import java.util.List;

/**
 * An algorithm from a plugin, with its description as it was read at start-up.
 *
 * @param plugin the name of the plugin's file
 */
public record AddedAlgorithm(
    Algorithm algorithm,
    String plugin,
    String name,
    String help,
    List<String> families,
    List<Parameter<?>> parameters) {

  /** Reads the description, and refuses one that no family could take. */
  static AddedAlgorithm of(Algorithm algorithm, String plugin) {
    String name = algorithm.name();
    if (!name.matches("[a-z][a-z0-9]*(-[a-z0-9]+)*")) {
      throw new LoadedPlugin.Refusal(
          "the name of its algorithm '" + name + "' is not in kebab case, like 'my-rank'");
    }
    List<String> families = List.copyOf(algorithm.families()).stream().distinct().toList();
    if (families.isEmpty()) {
      throw new LoadedPlugin.Refusal("its algorithm '" + name + "' names no family");
    }
    List<Parameter<?>> parameters = List.copyOf(algorithm.parameters());
    if (parameters.stream().map(Parameter::name).distinct().count() < parameters.size()) {
      throw new LoadedPlugin.Refusal("its algorithm '" + name + "' declares a parameter twice");
    }
    return new AddedAlgorithm(
        algorithm, plugin, name, algorithm.help().strip(), families, parameters);
  }
}
