package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Gauges;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * A generated graph of the size of Orkut, in a 4 GiB heap. It is directed, and so takes twice the
 * memory of an undirected one with as many arcs.
 */
final class OrkutRows {
  private static final int NODES = 3_000_000;
  private static final int ARCS = 117_000_000;
  private static final String HEAP = "4g";
  private static final String NAME = "orkut";
  private static final String STORED = "graphs/" + NAME + ".graph";

  private OrkutRows() {}

  static void run(Bench bench) {
    Path folder = bench.generated(NODES, ARCS);
    Path stored = bench.folder(NAME).resolve("stored.graph");
    importGraph(bench, folder.resolve("graph.txt"), stored);
    List<Double> reopenings = new ArrayList<>();
    for (int repeat = 0; repeat < bench.repeats(); repeat++) {
      try (Server server = bench.server(HEAP, Gauges.OPTION)) {
        Io.call(() -> Files.createDirectory(server.dataDirectory().resolve("graphs")));
        Io.call(() -> Files.createLink(server.dataDirectory().resolve(STORED), stored));
        server.client().listGraphs();
        reopenings.add(Figures.time(1, () -> reopen(server)).median());
        if (repeat == 0) {
          solve(server, folder.resolve("groups.csv"));
        }
      }
    }
    Bench.print(
        "reopening in a new server, from the system's file cache",
        "%s s",
        Figures.of(reopenings, seconds -> seconds));
    Io.call(() -> Files.deleteIfExists(stored));
  }

  private static void importGraph(Bench bench, Path file, Path stored) {
    try (Server server = bench.server(HEAP)) {
      double sending = Figures.time(1, () -> server.send(file)).median();
      var request =
          ImportGraphRequest.newBuilder()
              .setName(NAME)
              .setGraph(Graph.newBuilder().setFile(server.send(file)));
      double storing =
          Figures.time(1, () -> server.client().importGraph(request.build(), part -> {})).median();
      Bench.print(
          "importing 3M nodes and 117M arcs",
          "%.1f s, of which %.1f s to send the file",
          sending + storing,
          sending);
      Io.call(
          () ->
              Files.move(
                  server.dataDirectory().resolve(STORED),
                  stored,
                  StandardCopyOption.REPLACE_EXISTING));
    }
  }

  private static void reopen(Server server) {
    var request = DescribeGraphRequest.newBuilder().setGraph(Graph.newBuilder().setName(NAME));
    server.client().describeGraph(request.build(), part -> {});
  }

  private static void solve(Server server, Path groups) {
    Gauges gauges = server.gauges();
    Bench.print(
        "memory under wc",
        "%.2f bytes an arc in the server's whole heap, and %.2f in its budget",
        gauges.liveHeap() / ARCS,
        gauges.read("grapevine_memory_used_bytes") / ARCS);
    solve("im", server.ask("im", NAME));
    solve(
        "fbim, 100 to 300 seeds in each of 5 groups",
        server.ask("fbim", NAME).withTable("groups", groups).with("quota", "100..300"));
  }

  private static void solve(String label, Question question) {
    Result result = question.with("k", 1000).timeLimit(120).solve().result();
    Bench.print(
        label + ", k = 1000",
        "%.1f s, certified %.3f, %,d samples, %s",
        result.getStats().getSolveSeconds(),
        result.getCertifiedRatio(),
        result.getStats().getSamples(),
        result.getStopReason());
  }
}
