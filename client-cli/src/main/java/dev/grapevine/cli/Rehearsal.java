package dev.grapevine.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.grapevine.cli.session.CtrlC;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/**
 * Runs the common commands, and each family's example briefly, from the product's folder. The
 * launcher records which classes that loads, and shares them with later runs. Nothing is printed.
 */
public final class Rehearsal {
  private Rehearsal() {}

  public static void main(String[] args) {
    String graph = run("", "graph generate --nodes 50");
    run("", "--help");
    run("", "solve --help");
    run(graph, "graph info --graph -");
    run("source,target,weight\nana,bo,0.5\nbo,cy,0.25\n", "graph info --graph -");
    run("1 2 0.5\n2 3 0.25\n", "graph info --graph -");
    for (JsonElement solver :
        JsonParser.parseString(run("", "solvers --json"))
            .getAsJsonObject()
            .getAsJsonArray("solvers")) {
      String family = solver.getAsJsonObject().get("family").getAsString();
      String example = solver.getAsJsonObject().get("example").getAsString();
      run("", "solve " + family + " " + example + " --time-limit 500ms");
    }
    System.exit(0);
  }

  private static String run(String input, String command) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
            out,
            OutputStream.nullOutputStream(),
            80);
    Main.run(new Session(terminal, Map.of(), CtrlC.never()), command.split(" ", -1));
    return out.toString(StandardCharsets.UTF_8);
  }
}
