package dev.grapevine.server.internal.graphs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_OUT_OF_MEMORY;

import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.GraphReader;
import dev.grapevine.formats.Probabilities;
import dev.grapevine.formats.ReadMonitor;
import dev.grapevine.formats.ReadOptions;
import dev.grapevine.formats.Source;
import dev.grapevine.formats.WeightedGraph;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.files.FileMessages;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.server.internal.memory.LeasedCache;
import dev.grapevine.server.internal.memory.LeasedCache.Lease;
import dev.grapevine.server.internal.memory.LeasedCache.Loaded;
import dev.grapevine.server.internal.memory.Memory;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.GraphInfo;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;

/** Reads each file once, and shares its arcs between all the ways to give them probabilities. */
public final class GraphLoader {
  /**
   * An allowance for the tables that solves attach to a graph, which live as long as it: 20 bytes
   * for a cascade in each direction, 12 for thresholds, and communities.
   */
  private static final long DERIVED_BYTES_PER_NODE = 56;

  private static final Duration VERDICT_KEPT = Duration.ofMinutes(5);

  private final LeasedCache cache;

  /**
   * Finding out that a graph does not fit takes much of the budget, so the verdict is kept a while.
   */
  private final Map<Attempt, Verdict> tooLarge = new ConcurrentHashMap<>();

  private record Attempt(WeightedKey key, String name) {}

  private record Verdict(Failure refusal, Instant expires) {}

  private record FileKey(String sha256, ReadOptions options) {}

  private record WeightedKey(
      Object arcs, Probabilities probabilities, long instanceSeed, boolean forSolves) {}

  @Inject
  GraphLoader(Memory memory) {
    cache = new LeasedCache(memory, false);
  }

  /** Refuses what can be seen to be wrong without reading the graph. */
  public static void check(Graph graph, Inputs inputs) {
    Probabilities.parse(graph.getProbability());
    if (graph.hasFile()) {
      inputs.source(graph.getFile());
    } else if (!graph.hasName()) {
      throw Failure.invalid("graph", "--graph is required: a file, or the name of a stored graph");
    } else if (GraphMessages.setsAnOption(graph.getRead())) {
      throw Failure.invalid(
          "graph",
          "the stored graph %s has been read already; give options such as --undirected to"
              + " 'graph import'",
          Wording.quote(graph.getName()));
    } else {
      inputs.storedGraph(graph.getName());
    }
  }

  /**
   * Loads a graph, or joins whoever has it or is loading it.
   *
   * @param progress hears the part done, often, and throws to cancel
   */
  public Lease<LoadedGraph> load(
      Graph graph, long instanceSeed, Inputs inputs, DoubleConsumer progress) throws IOException {
    if (graph.hasFile()) {
      return loadFile(graph, instanceSeed, true, inputs, progress);
    }
    // The header and the arcs come from one open file, even if an import replaces it meanwhile.
    try (GraphFile stored = GraphFile.open(inputs.storedGraph(graph.getName()), graph.getName())) {
      return weigh(
          stored.identity(),
          graph.getName(),
          (account, heard) -> {
            account.requirePossible(
                DERIVED_BYTES_PER_NODE * stored.description().getInfo().getNodes(),
                "solving on the graph '" + graph.getName() + "'");
            return kept(stored.readData(account, heard));
          },
          graph.getProbability().isEmpty() ? stored.probability() : graph.getProbability(),
          instanceSeed,
          true,
          progress);
    }
  }

  /** Loads a file in order to store it. No solve gets this graph, so it needs no allowance. */
  Lease<LoadedGraph> loadToStore(Graph graph, Inputs inputs, DoubleConsumer progress) {
    return loadFile(graph, 0, false, inputs, progress);
  }

  /** Drops what no one uses of a stored graph that is about to be deleted or replaced. */
  void forget(String identity) {
    if (evictAndTellIfMapped(identity)) {
      // A mapped file keeps its room on the disk until a collection, which Java may never need.
      System.gc();
    }
  }

  private boolean evictAndTellIfMapped(String identity) {
    Predicate<Object> ofIt =
        key -> identity.equals(key instanceof WeightedKey weighted ? weighted.arcs() : key);
    boolean mapped = false;
    for (var gone = cache.evictOne(ofIt); gone.isPresent(); gone = cache.evictOne(ofIt)) {
      mapped |=
          gone.get() instanceof GraphData data
              && data.topology().inNeighbors() instanceof MappedNeighbors;
    }
    return mapped;
  }

  private Lease<LoadedGraph> loadFile(
      Graph graph, long instanceSeed, boolean forSolves, Inputs inputs, DoubleConsumer progress) {
    File file = graph.getFile();
    ReadOptions options = GraphMessages.readOptions(graph.getRead());
    return weigh(
        new FileKey(FileMessages.sha256(file), options),
        FileMessages.name(file),
        (account, heard) -> read(inputs.source(file), options, account, heard),
        graph.getProbability(),
        instanceSeed,
        forSolves,
        progress);
  }

  private Lease<LoadedGraph> weigh(
      Object arcsKey,
      String name,
      LeasedCache.Loader<GraphData> arcsLoader,
      String probability,
      long instanceSeed,
      boolean forSolves,
      DoubleConsumer progress) {
    Probabilities probabilities = Probabilities.parse(probability);
    WeightedKey key =
        new WeightedKey(
            arcsKey, probabilities, probabilities.isRandom() ? instanceSeed : 0, forSolves);
    return acquire(
        new Attempt(key, name),
        progress,
        (account, heard) -> {
          Lease<GraphData> arcs = cache.acquire(arcsKey, GraphData.class, heard, arcsLoader);
          try {
            GraphData data = LoadedGraph.calledBy(name, arcs.value());
            account.besides(data.bytes());
            long allowance = DERIVED_BYTES_PER_NODE * data.topology().nodeCount();
            long bytes = probabilities.bytes(data) + (forSolves ? allowance : 0);
            account.require(bytes, "giving the arcs their probabilities");
            WeightedGraph weighted =
                probabilities.apply(data, key.instanceSeed(), () -> heard.accept(1));
            GraphInfo info =
                GraphMessages.describe(
                    data, weighted, data.bytes() + probabilities.bytes(data) + allowance);
            return new Loaded<>(
                new LoadedGraph(key, data, weighted.graph(), info), bytes, arcs::close);
          } catch (RuntimeException | Error e) {
            arcs.close();
            throw e;
          }
        });
  }

  private Lease<LoadedGraph> acquire(
      Attempt attempt, DoubleConsumer progress, LeasedCache.Loader<LoadedGraph> loader) {
    tooLarge.values().removeIf(verdict -> verdict.expires().isBefore(Instant.now()));
    Verdict known = tooLarge.get(attempt);
    if (known != null) {
      throw known.refusal();
    }
    try {
      Lease<LoadedGraph> shared = cache.acquire(attempt.key(), LoadedGraph.class, progress, loader);
      return new Lease<>(shared.value().calledBy(attempt.name()), shared.release());
    } catch (Failure e) {
      if (e.reason() == ERROR_REASON_OUT_OF_MEMORY && !e.isCrowdedOut()) {
        tooLarge.put(attempt, new Verdict(e, Instant.now().plus(VERDICT_KEPT)));
      }
      throw e;
    }
  }

  private static Loaded<GraphData> read(
      Source source, ReadOptions options, Account account, DoubleConsumer heard) {
    ReadMonitor monitor =
        new ReadMonitor() {
          private long claimed;
          private double done;

          @Override
          public void progress(double fraction) {
            done = fraction;
            heard.accept(fraction);
          }

          @Override
          public void forecast(long totalBytes) {
            account.expect(totalBytes, done, "loading " + source.name());
          }

          @Override
          public void reserve(long totalBytes) {
            if (totalBytes > claimed) {
              account.require(totalBytes - claimed, "loading " + source.name());
              claimed = totalBytes;
            }
          }
        };
    return kept(GraphReader.read(source, options, monitor));
  }

  private static Loaded<GraphData> kept(GraphData data) {
    return new Loaded<>(data, data.bytes(), () -> {});
  }
}
