package dev.grapevine.cli.network;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A node, with all that a result says about it.
 *
 * @param name its name in the graph file, or the empty text
 * @param roles what it was chosen as and given as, such as "seed" or "source"; most have none
 * @param gain what it added, if it was chosen
 */
public record Node(
    String id,
    String name,
    List<String> roles,
    OptionalDouble gain,
    Optional<Chances.Pair> chances) {
  public boolean isChosen() {
    return gain.isPresent();
  }

  /** Its roles as one word, such as "seed+boost". */
  public String role() {
    return String.join("+", roles);
  }

  /** Its id, and its name if it has one. */
  public String caption() {
    return name.isEmpty() ? id : id + " " + name;
  }

  /** What people know it by. */
  public String label() {
    return name.isEmpty() ? id : name;
  }
}
