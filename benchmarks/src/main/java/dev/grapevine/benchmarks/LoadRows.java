package dev.grapevine.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.formats.GraphReader;
import dev.grapevine.formats.ReadMonitor;
import dev.grapevine.formats.ReadOptions;
import dev.grapevine.formats.Source;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Graph;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Plain edge lists with numeric ids, from the file to a graph that is ready for a solve. */
final class LoadRows {
  private record Cost(double seconds, double bytes) {}

  private LoadRows() {}

  static void run(Bench bench) {
    Cost small = measure(bench, 100_000, 2_000_000);
    Cost large = measure(bench, 1_000_000, 20_000_000);
    Bench.print(
        "ten times the arcs",
        "%.1f times the time, %.1f times the memory",
        large.seconds() / small.seconds(),
        large.bytes() / small.bytes());
  }

  private static Cost measure(Bench bench, int nodes, int arcs) {
    Path file = bench.generated(nodes, arcs).resolve("graph.txt");
    String label = arcs / 1_000_000 + "M arcs";
    Figures command =
        Figures.time(
            bench.repeats(),
            () -> Bench.grapevine(Bench.checkout(), List.of("graph", "info", "--graph=" + file)));
    printRate(label + ", graph info from the prompt", command, arcs);
    Figures served;
    try (Server server = bench.server("4g")) {
      // The compiler gets as many arcs to warm up on for a small file as for a large one.
      Figures.time(20_000_000 / arcs, () -> sendAndLoad(server, file));
      served = Figures.time(bench.repeats(), () -> sendAndLoad(server, file));
    }
    printRate(label + ", sent to a warm server and loaded", served, arcs);
    HeapWatch heap = new HeapWatch();
    GraphReader.read(Source.of("graph", file), ReadOptions.DETECT, heap);
    Bench.print(
        label + ", memory while loading",
        "%.1f bytes an arc at most, and %.1f reserved",
        (double) heap.peak / arcs,
        (double) heap.reserved / arcs);
    return new Cost(served.median(), (double) heap.peak);
  }

  /** A new comment at the end makes it a file that the server has not seen. */
  private static void sendAndLoad(Server server, Path file) {
    byte[] comment = ("# " + server.freshSeed() + "\n").getBytes(UTF_8);
    File sent =
        Io.call(
            () -> {
              try (InputStream in =
                  new SequenceInputStream(
                      Files.newInputStream(file), new ByteArrayInputStream(comment))) {
                return server.client().send("graph.txt", in);
              }
            });
    var request = DescribeGraphRequest.newBuilder().setGraph(Graph.newBuilder().setFile(sent));
    server.client().describeGraph(request.build(), part -> {});
  }

  private static void printRate(String label, Figures seconds, int arcs) {
    Bench.print(label, "%s s, %.1f million arcs a second", seconds, arcs / seconds.median() / 1e6);
  }

  /** Weighs the live heap at every fiftieth of a read. */
  private static final class HeapWatch implements ReadMonitor {
    private final long before = liveHeap();
    private double next;
    private long peak;
    private long reserved;

    @Override
    public void progress(double fraction) {
      if (fraction >= next) {
        next = fraction + 0.02;
        peak = Math.max(peak, liveHeap() - before);
      }
    }

    @Override
    public void reserve(long totalBytes) {
      reserved = totalBytes;
    }

    private static long liveHeap() {
      ManagementFactory.getMemoryMXBean().gc();
      return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
  }
}
