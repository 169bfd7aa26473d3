package dev.grapevine.server.internal.graphs;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.server.internal.memory.LeasedCache.Lease;
import dev.grapevine.server.internal.memory.Memory;
import dev.grapevine.server.internal.scheduling.Turn;
import dev.grapevine.v1.ReadGraphRequest;
import dev.grapevine.v1.ReadGraphRequest.Lookup;
import dev.grapevine.v1.ReadGraphResponse;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Answers {@code ReadGraph}. Each page is a call of its own on the cached graph, so a slow reader
 * holds neither memory nor a place in the scheduler.
 */
public final class GraphPages {
  private static final int MOST_LOOKUPS = 16;
  private static final int LARGEST_PART = 10_000;
  private static final long PAGE_BYTES = 1 << 20;

  /** A page of short ids is this many times larger on the heap than on the wire. */
  private static final int HEAP_BYTES_PER_WIRE_BYTE = 8;

  private final GraphLoader loader;
  private final Memory memory;
  private final LookupReader lookups;

  @Inject
  GraphPages(GraphLoader loader, Memory memory, LookupReader lookups) {
    this.loader = loader;
    this.memory = memory;
    this.lookups = lookups;
  }

  /** Refuses what can be seen to be wrong without reading the graph. */
  static void check(ReadGraphRequest request, Inputs inputs) {
    GraphLoader.check(request.getGraph(), inputs);
    if (request.getPartSize() < 0 || request.getPartSize() > LARGEST_PART) {
      throw Failure.invalid(
          "part_size",
          "part_size must be from 1 to %,d, or unset for the whole graph, not %,d",
          LARGEST_PART,
          request.getPartSize());
    }
    if (request.getLookupsCount() > MOST_LOOKUPS) {
      throw Failure.invalid("lookups", "a request may have at most %d lookups", MOST_LOOKUPS);
    }
    request.getLookupsList().stream()
        .filter(Lookup::hasFile)
        .forEach(lookup -> inputs.source(lookup.getFile()));
  }

  ReadGraphResponse read(ReadGraphRequest request, Inputs inputs, Turn turn) throws IOException {
    try (Lease<LoadedGraph> lease =
            loader.load(
                request.getGraph(), request.getInstanceSeed(), inputs, done -> turn.checkpoint());
        Account account = memory.open(turn::checkpoint)) {
      LoadedGraph graph = lease.value();
      account.besides(graph.info().getMemoryBytes());
      turn.holds(account::held);
      long pageBytes = Math.min(PAGE_BYTES, account.budget() / (16 * HEAP_BYTES_PER_WIRE_BYTE));
      account.require(HEAP_BYTES_PER_WIRE_BYTE * pageBytes, "a page of the graph");
      List<NodeSet> found =
          request.getLookupsList().stream()
              .map(lookup -> lookups.read(lookup, graph, inputs, account, turn::checkpoint))
              .toList();
      Optional<NodeSet> part = Optional.empty();
      if (request.getPartSize() > 0) {
        account.require(
            GraphPart.BYTES_PER_NODE * graph.graph().nodeCount(), "choosing a part of the graph");
        part =
            Optional.of(
                GraphPart.around(graph.graph(), found, request.getPartSize(), turn::checkpoint));
      }
      return new GraphPage(graph, found, part, pageBytes)
          .from(request.getPageToken(), turn::checkpoint);
    }
  }
}
