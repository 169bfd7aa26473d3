package dev.grapevine.engine.internal.simulation;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.simulation.Adoptions;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Counts the adoptions of many runs, and writes them as tables. Every sum is of integers, so none
 * depends on which thread played which run.
 */
public final class AdoptionCounts {
  private static final int FEWEST_RUNS = 8;
  private static final int GROWTH = 4;
  private static final int MOST_TASKS = 128;

  /** A longer table of steps has a row for every second step, or every third, and so on. */
  private static final int MOST_STEPS = 100_000;

  private static final long BYTES_PER_ROW = 128;
  private static final long BYTES_PER_STEP = 64;
  private static final MathContext DIGITS = new MathContext(10);

  private final Problem problem;
  private final Run run;
  private final Graph graph;
  private final IntToDoubleFunction weight;
  private final Supplier<Adoptions.Player> players;

  /** Weights are counted in units of 2 to the minus this, the finest at which no sum overflows. */
  private final int precision;

  private final Queue<Worker> workers = new ConcurrentLinkedQueue<>();
  private int runs;

  private record Worker(Adoptions.Player player, Counter without, Counter with) {}

  public AdoptionCounts(
      Problem problem, Run run, IntToDoubleFunction weight, Supplier<Adoptions.Player> players) {
    this.problem = problem;
    this.run = run;
    this.weight = weight;
    this.players = players;
    graph = problem.graph();
    double total = IntStream.range(0, graph.nodeCount()).mapToDouble(weight).sum();
    precision = Long.SIZE - 4 - Math.getExponent(total) - Math.getExponent((double) problem.runs());
    run.reserve(BYTES_PER_ROW * countedNodes());
  }

  /** Plays the problem's runs, or as many as look at about so many nodes and arcs. */
  public void play(double workLimit) {
    double next = Double.isFinite(workLimit) ? FEWEST_RUNS : problem.runs();
    while (runs < problem.runs() && next >= runs + 1) {
      playUpTo((int) Math.min(next, problem.runs()));
      long work = workers.stream().mapToLong(one -> one.without().work + one.with().work).sum();
      next = runs * Math.min(GROWTH, workLimit / work);
    }
  }

  public int runs() {
    return runs;
  }

  /** Those of the two that the problem asks for. */
  public List<Table> tables() {
    List<Table> tables = new ArrayList<>();
    if (problem.tables().contains(TableRequest.NODES)) {
      tables.add(new Table(TableRequest.NODES, List.of("node", "without", "with"), nodeRows()));
    }
    if (problem.tables().contains(TableRequest.STEPS)) {
      tables.add(new Table(TableRequest.STEPS, List.of("step", "without", "with"), stepRows()));
    }
    return tables;
  }

  private int countedNodes() {
    return problem.tables().contains(TableRequest.NODES) ? graph.nodeCount() : 0;
  }

  private void playUpTo(int end) {
    int start = runs;
    int tasks = Math.min(end - start, MOST_TASKS);
    Queue<Worker> idle = new ConcurrentLinkedQueue<>(workers);
    run.parallel(
        tasks,
        () -> {
          Worker reused = idle.poll();
          Worker worker = reused == null ? newWorker() : reused;
          return task -> {
            for (long index = (long) start + task; index < end; index += tasks) {
              run.checkpoint();
              worker.player().play(run.rng("evaluate", index), worker.without(), worker.with());
            }
          };
        });
    runs = end;
  }

  private Worker newWorker() {
    run.reserve(2L * Integer.BYTES * countedNodes());
    Worker worker = new Worker(players.get(), new Counter(), new Counter());
    workers.add(worker);
    return worker;
  }

  private List<List<String>> nodeRows() {
    // Rows share their texts, as there are far fewer chances than nodes.
    Int2ObjectMap<String> texts = new Int2ObjectOpenHashMap<>();
    List<List<String>> rows = new ArrayList<>(graph.nodeCount());
    for (int node = 0; node < graph.nodeCount(); node++) {
      run.checkpoint();
      int without = 0;
      int with = 0;
      for (Worker worker : workers) {
        without += worker.without().byNode[node];
        with += worker.with().byNode[node];
      }
      rows.add(List.of(graph.names().name(node), chance(texts, without), chance(texts, with)));
    }
    return rows;
  }

  private String chance(Int2ObjectMap<String> texts, int count) {
    return texts.computeIfAbsent(count, (int times) -> text((double) times / runs));
  }

  private List<List<String>> stepRows() {
    long last =
        workers.stream()
            .mapToLong(one -> Math.max(one.without().lastStep, one.with().lastStep))
            .max()
            .orElse(0);
    long stride = last / MOST_STEPS + 1;
    int count = rowOf(last, stride) + 1;
    run.reserve(2 * BYTES_PER_ROW * count);
    String[] without = cumulative(Worker::without, count, stride);
    String[] with = cumulative(Worker::with, count, stride);
    return IntStream.range(0, count)
        .mapToObj(
            row -> List.of(Long.toString(Math.min(row * stride, last)), without[row], with[row]))
        .toList();
  }

  private String[] cumulative(Function<Worker, Counter> side, int rows, long stride) {
    long[] added = new long[rows];
    for (Worker worker : workers) {
      for (Long2LongMap.Entry step : side.apply(worker).byStep.long2LongEntrySet()) {
        added[rowOf(step.getLongKey(), stride)] += step.getLongValue();
      }
    }
    String[] texts = new String[rows];
    long sum = 0;
    for (int row = 0; row < rows; row++) {
      sum += added[row];
      texts[row] = text(Math.scalb((double) sum / runs, -precision));
    }
    return texts;
  }

  private static int rowOf(long step, long stride) {
    return (int) -Math.floorDiv(-step, stride);
  }

  private static String text(double value) {
    return new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString();
  }

  /** The adoptions that one thread saw, either without the selection or with it. */
  private final class Counter implements Adoptions.Log {
    private final int[] byNode = new int[countedNodes()];
    private final Long2LongOpenHashMap byStep = new Long2LongOpenHashMap();
    private int reservedSteps = 1 << 10;
    private long lastStep;
    private long work;

    @Override
    public void adopts(int node, long step) {
      if (step < 0) {
        throw new IllegalArgumentException("step " + step + " is negative");
      }
      if (byNode.length > 0) {
        byNode[node]++;
      }
      byStep.addTo(step, Math.round(Math.scalb(weight.applyAsDouble(node), precision)));
      lastStep = Math.max(lastStep, step);
      work += 1 + graph.out().degree(node);
      if (byStep.size() > reservedSteps) {
        run.reserve(BYTES_PER_STEP * reservedSteps);
        reservedSteps *= 2;
      }
    }
  }
}
