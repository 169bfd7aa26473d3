package dev.grapevine.benchmarks;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.parameter.Range;
import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.GraphReader;
import dev.grapevine.formats.Probabilities;
import dev.grapevine.formats.ReadMonitor;
import dev.grapevine.formats.ReadOptions;
import dev.grapevine.formats.Source;
import dev.grapevine.formats.table.TableInput;
import dev.grapevine.formats.table.TableReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.pf4j.DefaultPluginManager;
import org.pf4j.PluginManager;

/**
 * The soak's solves at their cheapest: every file is read once, and each core runs one solve after
 * another on a single thread, with no transport, queue, cache or result message.
 */
public final class Unserved {
  private static final String LABEL = "solves a second:";

  private record Solve(Solver solver, Problem problem) {}

  private Unserved() {}

  /** Measures in a process of its own, so that it has the server's heap and collector. */
  static double throughput(
      List<String> javaOptions, Workload workload, Duration warmUp, Duration duration) {
    List<String> arguments = new ArrayList<>(javaOptions);
    arguments.addAll(
        List.of(
            "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
            "-cp",
            System.getProperty("java.class.path"),
            Unserved.class.getName(),
            Bench.checkout().resolve("target/launcher/product/plugins").toString(),
            workload.folder().toString(),
            warmUp.toString(),
            duration.toString()));
    return Bench.numberAfter(LABEL, Bench.run(Bench.checkout(), Bench.jdkTool("java"), arguments));
  }

  public static void main(String[] arguments) {
    PluginManager plugins = new DefaultPluginManager(Path.of(arguments[0]));
    plugins.loadPlugins();
    plugins.startPlugins();
    Workload workload = new Workload(Path.of(arguments[1]), SoakRows.SCALARS);
    GraphData data =
        GraphReader.read(
            Source.of("graph", workload.graph()), ReadOptions.DETECT, ReadMonitor.NONE);
    Graph graph = Probabilities.parse("").apply(data, 0, () -> {}).graph();
    TableReader tables = new TableReader(data, note -> {});
    List<Solve> solves =
        plugins.getExtensions(Solver.class).stream()
            .map(solver -> new Solve(solver, problem(solver, graph, tables, workload)))
            .toList();
    repeat(solves, Duration.parse(arguments[2]));
    System.out.println(LABEL + " " + repeat(solves, Duration.parse(arguments[3])));
  }

  private static double repeat(List<Solve> solves, Duration duration) {
    AtomicInteger started = new AtomicInteger();
    long start = System.nanoTime();
    IntStream.range(0, Runtime.getRuntime().availableProcessors())
        .parallel()
        .forEach(
            core -> {
              while (System.nanoTime() - start < duration.toNanos()) {
                Solve next = solves.get(started.getAndIncrement() % solves.size());
                Execution.of(next.solver(), next.problem())
                    .randomSeed(ThreadLocalRandom.current().nextLong())
                    .build()
                    .solve();
              }
            });
    return started.get() / ((System.nanoTime() - start) / 1e9);
  }

  private static Problem problem(
      Solver solver, Graph graph, TableReader tables, Workload workload) {
    Problem.Builder problem = Problem.on(graph).targetRatio(SoakRows.TARGET);
    for (Parameter<?> parameter : solver.family().parameters()) {
      String name = parameter.name();
      if (workload.scalars().containsKey(name)) {
        problem.set(parameter, scalar(parameter, workload.scalars().get(name)));
      } else if (workload.nodeLists().containsKey(name)) {
        TableInput list = TableInput.of(Source.of(name, workload.nodeLists().get(name)));
        problem.set(parameter, tables.nodes(parameter, List.of(), Optional.of(list)));
      } else if (workload.tables().containsKey(name)) {
        TableInput table = TableInput.of(Source.of(name, workload.tables().get(name)));
        problem.set(parameter, tables.groups(parameter, table));
      }
    }
    return problem.build();
  }

  private static Object scalar(Parameter<?> parameter, String text) {
    return switch (parameter.kind()) {
      case INTEGER -> Integer.valueOf(text);
      case NUMBER -> Double.valueOf(text);
      case RANGE -> new Range(Double.parseDouble(text.replace("..", "")), Double.POSITIVE_INFINITY);
      default -> text;
    };
  }
}
