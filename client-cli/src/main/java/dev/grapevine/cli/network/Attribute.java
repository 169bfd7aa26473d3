package dev.grapevine.cli.network;

import dev.grapevine.cli.terminal.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A column of the nodes in an exported network.
 *
 * @param type as both formats call it
 * @param value the text of a node's value, if it has one
 */
record Attribute(String name, String type, Function<Node, Optional<String>> value) {
  private static final Attribute ROLE =
      new Attribute(
          "role", "string", node -> Optional.of(node.roles().isEmpty() ? "none" : node.role()));
  private static final Attribute CHOSEN =
      new Attribute("chosen", "boolean", node -> Optional.of(String.valueOf(node.isChosen())));
  private static final Attribute GAIN =
      new Attribute("gain", "double", node -> Optional.of(Text.exact(node.gain().orElse(0))));

  /** Every node gets every value, since Gephi cannot rank by a column with gaps. */
  static List<Attribute> all(boolean withChances) {
    return withChances
        ? List.of(
            ROLE,
            CHOSEN,
            GAIN,
            chance("without", Chances.Pair::without),
            chance("with", Chances.Pair::with),
            // The rounding hides the noise of the subtraction.
            chance("change", pair -> Math.rint(pair.change() * 1e10) / 1e10))
        : List.of(ROLE, CHOSEN, GAIN);
  }

  private static Attribute chance(String name, Function<Chances.Pair, Double> part) {
    return new Attribute(name, "double", node -> node.chances().map(part).map(Text::exact));
  }
}
