package dev.grapevine.cli.network;

import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the tables that set what happens without a selection beside what happens with it. */
public final class Chances {
  public static final String NODES = "nodes";
  public static final String STEPS = "steps";

  /** A node's chance of adopting the message or the rumor, or the total by some step. */
  public record Pair(double without, double with) {
    public double change() {
      return with - without;
    }
  }

  private Chances() {}

  /** By the node's id. Empty if the result has no such table. */
  public static Map<String, Pair> byNode(Result result) {
    return read(result, NODES);
  }

  /** By the number of the step, in order. Empty if the result has no such table. */
  public static Map<String, Pair> byStep(Result result) {
    return read(result, STEPS);
  }

  /** A third party's family may have a table of the same name that holds something else. */
  public static boolean isSuchTable(ResultTable table) {
    String key = table.getName().equals(NODES) ? "node" : "step";
    return table.getName().equals(key + "s")
        && table.getColumnsList().equals(List.of(key, "without", "with"));
  }

  private static Map<String, Pair> read(Result result, String name) {
    Optional<ResultTable> table =
        result.getTablesList().stream()
            .filter(one -> one.getName().equals(name) && isSuchTable(one))
            .findFirst();
    Map<String, Pair> pairs = new LinkedHashMap<>();
    try {
      for (ResultTable.Row row : table.map(ResultTable::getRowsList).orElse(List.of())) {
        pairs.put(
            row.getCells(0),
            new Pair(Double.parseDouble(row.getCells(1)), Double.parseDouble(row.getCells(2))));
      }
    } catch (NumberFormatException notChances) {
      return Map.of();
    }
    return pairs;
  }
}
