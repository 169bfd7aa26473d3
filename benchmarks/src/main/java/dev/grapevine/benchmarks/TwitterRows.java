package dev.grapevine.benchmarks;

import com.google.common.io.MoreFiles;
import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Footprint;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.Result;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A generated graph of the size of Twitter's, or a part of that: piped, stored, opened, solved. */
final class TwitterRows {
  private static final int NODES = 40_000_000;
  private static final long ARCS = 1_500_000_000;
  private static final String NAME = "twitter";
  private static final String STORED = "graphs/" + NAME + ".graph";
  private static final double GIBIBYTE = 1 << 30;

  private TwitterRows() {}

  /** The import gets the launcher's own heap, which must be that of a 24 GiB machine or more. */
  static void whole(Bench bench) {
    run(bench, 1, "", "14g");
  }

  static void tenth(Bench bench) {
    run(bench, 10, "-Xmx2200m", "2g");
  }

  private static void run(Bench bench, int divisor, String importOptions, String serverHeap) {
    Path folder = bench.folder(NAME);
    try {
      Io.call(() -> pipe(folder, NODES / divisor, ARCS / divisor, importOptions));
      for (String server : List.of("a first server", "a second server")) {
        openAndSolve(bench, folder.resolve(STORED), serverHeap, server);
      }
    } finally {
      Io.call(
          () -> {
            MoreFiles.deleteRecursively(folder);
            return folder;
          });
    }
  }

  private static Path pipe(Path folder, int nodes, long arcs, String options)
      throws IOException, InterruptedException {
    ProcessBuilder generate = graph("generate", "--nodes=" + nodes, "--arcs=" + arcs);
    ProcessBuilder store =
        graph("import", "--graph=-", "--name=" + NAME, "--replace", "--progress=none");
    store.redirectOutput(Redirect.DISCARD).environment().put("GRAPEVINE_DATA_DIR", "" + folder);
    store
        .environment()
        .merge("JAVA_OPTS", options + " -Djava.io.tmpdir=" + folder, (a, b) -> a + " " + b);
    long start = System.nanoTime();
    List<Process> pipeline = ProcessBuilder.startPipeline(List.of(generate, store));
    pipeline.forEach(one -> Runtime.getRuntime().addShutdownHook(new Thread(one::destroy)));
    Footprint generator = new Footprint(pipeline.get(0).toHandle());
    Footprint importer = new Footprint(pipeline.get(1).toHandle());
    long piped = start;
    long disk = 0;
    while (!pipeline.get(1).waitFor(200, TimeUnit.MILLISECONDS)) {
      piped = pipeline.get(0).isAlive() ? System.nanoTime() : piped;
      generator.sample();
      importer.sample();
      disk = Math.max(disk, Footprint.diskBytes(folder.toFile()));
    }
    if (pipeline.get(1).exitValue() != 0 || pipeline.get(0).waitFor() != 0) {
      throw new IOException("the import failed");
    }
    Bench.print(
        String.format("generating and importing %,d nodes and %,d arcs", nodes, arcs),
        "%.0f s, of which %.0f s in the pipe",
        (System.nanoTime() - start) / 1e9,
        (piped - start) / 1e9);
    Bench.print("the generator", "%s", generator);
    Bench.print("the import", "%s", importer);
    Bench.print(
        "disk",
        "%.1f GiB at the peak, and %.1f GiB stored",
        disk / GIBIBYTE,
        Files.size(folder.resolve(STORED)) / GIBIBYTE);
    return folder;
  }

  private static ProcessBuilder graph(String... arguments) {
    ProcessBuilder command =
        new ProcessBuilder("" + Bench.checkout().resolve("grapevine"), "graph");
    command.command().addAll(List.of(arguments));
    return command.redirectError(Redirect.INHERIT);
  }

  /** The first server finds only part of a large file in the system's cache. */
  private static void openAndSolve(Bench bench, Path stored, String heap, String label) {
    try (Server server = bench.server(heap)) {
      Io.call(() -> Files.createDirectory(server.dataDirectory().resolve("graphs")));
      Io.call(() -> Files.createLink(server.dataDirectory().resolve(STORED), stored));
      var open = DescribeGraphRequest.newBuilder().setGraph(Graph.newBuilder().setName(NAME));
      double opening =
          Figures.time(1, () -> server.client().describeGraph(open.build(), part -> {})).median();
      Result result = server.ask("im", NAME).with("k", 1000).timeLimit(900).solve().result();
      Footprint footprint = new Footprint(ProcessHandle.of(server.pid()).orElseThrow());
      footprint.sample();
      Bench.print(
          label + " with a heap of " + heap,
          "opens in %.1f s; im at k = 1000 in %.1f s, certified %.3f, %,d samples, %s; %s",
          opening,
          result.getStats().getSolveSeconds(),
          result.getCertifiedRatio(),
          result.getStats().getSamples(),
          result.getStopReason(),
          footprint);
    }
  }
}
