package dev.grapevine.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.net.URI;
import java.util.List;

/** Reads a server's Prometheus metrics. */
public record Gauges(URI address, long pid) {
  /** The option of serve that offers them. */
  public static final String OPTION = "--metrics-port=0";

  public double read(String name) {
    return Io.call(
        () -> {
          try (InputStream in = address.toURL().openStream()) {
            return Bench.numberAfter("\n" + name, new String(in.readAllBytes(), UTF_8));
          }
        });
  }

  /** Has the server collect its garbage, and returns the bytes that are left. */
  public double liveHeap() {
    Bench.run(Bench.checkout(), Bench.jdkTool("jcmd"), List.of(Long.toString(pid), "GC.run"));
    return read("jvm_gc_live_data_size_bytes");
  }
}
