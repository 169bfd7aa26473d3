package dev.grapevine.cli.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.RegexTransformer;

/**
 * How a command's own options make way for a family's. The family keeps its name, and the option
 * moves behind a prefix that no parameter can have. So a new option never breaks a plugin.
 */
public final class BuiltInOptions {
  /** A parameter's name has no dot. */
  public static final String PREFIX = "grapevine.";

  /**
   * These are read before the family is known, so they cannot make way. Never add one: a further
   * option of this kind must have the prefix from the start.
   */
  private static final Set<String> RESERVED =
      Set.of("-h", "--help", "--server", "--tls", "--tls-ca", "--token-file", "--plugins");

  private BuiltInOptions() {}

  static boolean isReserved(String flag) {
    return RESERVED.contains(flag);
  }

  /** Frees a flag, if a built-in option has it or has it as its negation. */
  static void makeWay(CommandSpec command, String flag) {
    OptionSpec option =
        command.optionsMap().getOrDefault(flag, command.negatedOptionsMap().get(flag));
    if (option == null) {
      return;
    }
    boolean negation = !command.optionsMap().containsKey(flag);
    String[] names =
        Arrays.stream(option.names())
            .map(name -> negation || name.equals(flag) ? moved(name) : name)
            .toArray(String[]::new);
    command.remove(option);
    command.negatableOptionTransformer(
        new RegexTransformer.Builder(RegexTransformer.createDefault())
            .addPattern("^(--\\Q" + PREFIX + "\\E)(.+)$", "$1no-$2", "$1[no-]$2")
            .build());
    command.addOption(option.toBuilder().names(names).build());
  }

  /** What a built-in option is called in a command that has adopted a family. */
  static String flagIn(CommandSpec command, String flag) {
    return command.optionsMap().containsKey(moved(flag)) ? moved(flag) : flag;
  }

  /** Tells of the options that made way, for the end of the command's help. */
  static Optional<String> footer(CommandSpec command) {
    List<String> moved =
        command.options().stream()
            .filter(option -> !option.hidden())
            .flatMap(option -> Stream.of(option.names()))
            .filter(name -> name.startsWith("--" + PREFIX))
            .toList();
    return moved.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "This family uses the usual names of these options: " + String.join(", ", moved) + ".");
  }

  /** The name of an option that has made way. */
  static String moved(String flag) {
    return flag.startsWith("--" + PREFIX) ? flag : flag.replaceFirst("^--?", "--" + PREFIX);
  }
}
