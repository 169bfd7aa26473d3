package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.PeerGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs Fair_TLSM (Fu, Chang, Ke, Chen and Gao) at epsilon 0.2 on one scenario, with its helpers
 * el2bin and fake_inf from the same folder. The time of the helpers is not counted.
 */
final class TlrmAuthors {
  /** One run gives both answers; the time of the fair one includes that of the plain one. */
  record Answers(Outcome plain, Outcome fair) {}

  private final Path binary;
  private final Path folder;
  private final PeerGraph graph;

  /** Converts the scenario, and lets the authors' helper estimate each group's loss. */
  TlrmAuthors(Path binary, Path folder, PeerGraph graph, Path rumor, Path losses, Path groups) {
    this.binary = binary;
    this.folder = folder;
    this.graph = graph;
    graph.write(
        folder.resolve("arcs"),
        graph.nodeCount() + " " + graph.arcCount(),
        (tail, head, probability) -> tail + " " + head + " " + probability);
    // el2bin exits with 1 when it succeeds.
    Bench.run(
        folder,
        Path.of("sh"),
        List.of(
            "-c",
            "\"$0\" arcs graph.bin graph_rev.bin | grep Done",
            binary.resolveSibling("el2bin").toString()));
    Io.call(() -> writeTables(rumor, losses, groups));
    run(binary.resolveSibling("fake_inf"), "-o", "spread");
  }

  Answers solve(int k, int truthDelay, double alpha) {
    run(binary, "-fakeinf", "spread", "-o", "result", "-k", k, "-ml", truthDelay, "-alpha", alpha);
    String result = Io.call(() -> Files.readString(folder.resolve("result")));
    List<String> lines = result.lines().toList();
    return new Answers(
        outcome(Bench.numberAfter("The better time is", result), lines.get(1)),
        outcome(Bench.numberAfter("The total time is", result), lines.get(3)));
  }

  private Outcome outcome(double seconds, String ids) {
    return Outcome.ofPeer(
        seconds,
        Double.NaN,
        "seed",
        Arrays.stream(ids.trim().split(" ", -1))
            .map(id -> graph.name(Integer.parseInt(id)))
            .distinct()
            .toList());
  }

  private Path writeTables(Path rumor, Path losses, Path groups) throws IOException {
    List<String> sources =
        Files.readAllLines(rumor).stream().map(name -> String.valueOf(graph.id(name))).toList();
    Files.writeString(folder.resolve("sources"), sources.size() + " " + String.join(" ", sources));
    Files.write(folder.resolve("losses"), numbered(column(losses)));
    List<String> labels = column(groups);
    List<String> names = labels.stream().distinct().toList();
    List<String> rows =
        numbered(labels.stream().map(label -> String.valueOf(names.indexOf(label))).toList());
    return Files.writeString(
        folder.resolve("groups"),
        rows.size() + " " + names.size() + "\n" + String.join("\n", rows));
  }

  /** The second column of a table with a row for every node, by the peer's ids. */
  private List<String> column(Path table) throws IOException {
    String[] values = new String[graph.nodeCount()];
    for (String line : Files.readAllLines(table)) {
      String[] cells = line.split("[ ,]", -1);
      if (Character.isDigit(line.charAt(0))) {
        values[graph.id(cells[0])] = cells[1];
      }
    }
    return List.of(values);
  }

  private static List<String> numbered(List<String> values) {
    return IntStream.range(0, values.size()).mapToObj(id -> id + " " + values.get(id)).toList();
  }

  private void run(Path program, Object... options) {
    List<String> command = new ArrayList<>();
    // The program asks for ten threads, whatever the machine has.
    command.add("OMP_THREAD_LIMIT=" + Runtime.getRuntime().availableProcessors());
    command.addAll(List.of(program.toString(), "-i", "graph", "-fakeseeds", "sources"));
    command.addAll(List.of("-nw", "losses", "-group", "groups", "-epsilon", "0.2"));
    Stream.of(options).map(Object::toString).forEach(command::add);
    Bench.run(folder, Path.of("env"), command);
  }
}
