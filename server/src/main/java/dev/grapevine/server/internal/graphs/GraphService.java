package dev.grapevine.server.internal.graphs;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.memory.LeasedCache.Lease;
import dev.grapevine.server.internal.scheduling.LongCalls;
import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.server.internal.scheduling.Turn;
import dev.grapevine.v1.DeleteGraphRequest;
import dev.grapevine.v1.DeleteGraphResponse;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.DescribeGraphResponse;
import dev.grapevine.v1.GraphServiceGrpc;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.ImportGraphResponse;
import dev.grapevine.v1.ListArcsRequest;
import dev.grapevine.v1.ListArcsResponse;
import dev.grapevine.v1.ListGraphsRequest;
import dev.grapevine.v1.ListGraphsResponse;
import dev.grapevine.v1.ReadGraphRequest;
import dev.grapevine.v1.ReadGraphResponse;
import dev.grapevine.v1.StoredGraph;
import io.grpc.stub.StreamObserver;
import jakarta.inject.Inject;
import java.io.IOException;

/** Serves {@code grapevine.v1.GraphService}. */
public final class GraphService extends GraphServiceGrpc.GraphServiceImplBase {
  private static final int MOST_LISTED = 100_000;

  private final LongCalls calls;
  private final GraphLoader loader;
  private final GraphStore store;
  private final CurrentInputs inputs;
  private final GraphPages pages;

  @Inject
  GraphService(
      LongCalls calls,
      GraphLoader loader,
      GraphStore store,
      CurrentInputs inputs,
      GraphPages pages) {
    this.calls = calls;
    this.loader = loader;
    this.store = store;
    this.inputs = inputs;
    this.pages = pages;
  }

  @Override
  public void describeGraph(
      DescribeGraphRequest request, StreamObserver<DescribeGraphResponse> observer) {
    calls.start(
        request,
        observer,
        () -> {
          GraphLoader.check(request.getGraph(), inputs.of(Caller.current()));
          return (replies, turn) -> describe(request, replies, turn);
        });
  }

  @Override
  public void listArcs(ListArcsRequest request, StreamObserver<ListArcsResponse> observer) {
    calls.start(
        request,
        observer,
        () -> {
          GraphLoader.check(request.getGraph(), inputs.of(Caller.current()));
          return (replies, turn) -> arcs(request, turn);
        });
  }

  @Override
  public void readGraph(ReadGraphRequest request, StreamObserver<ReadGraphResponse> observer) {
    calls.start(
        request,
        observer,
        () -> {
          GraphPages.check(request, inputs.of(Caller.current()));
          return (replies, turn) -> pages.read(request, inputs.of(turn.caller()), turn);
        });
  }

  @Override
  public void importGraph(
      ImportGraphRequest request, StreamObserver<ImportGraphResponse> observer) {
    calls.start(
        request,
        observer,
        () -> {
          store.placeToStore(Caller.current(), request.getName(), request.getReplace());
          GraphLoader.check(request.getGraph(), inputs.of(Caller.current()));
          if (!request.getGraph().hasFile()) {
            throw Failure.invalid("graph", "an import needs a file, and this names a stored graph");
          }
          return (replies, turn) -> store(request, replies, turn);
        });
  }

  @Override
  public void listGraphs(ListGraphsRequest request, StreamObserver<ListGraphsResponse> observer) {
    Replies.answer(
        observer,
        () -> ListGraphsResponse.newBuilder().addAllGraphs(store.list(Caller.current())).build());
  }

  @Override
  public void deleteGraph(
      DeleteGraphRequest request, StreamObserver<DeleteGraphResponse> observer) {
    Replies.answer(
        observer,
        () -> {
          GraphNames.Place place = store.placeToDelete(Caller.current(), request.getName());
          store.identity(place).ifPresent(loader::forget);
          store.delete(place);
          return DeleteGraphResponse.getDefaultInstance();
        });
  }

  private DescribeGraphResponse describe(
      DescribeGraphRequest request, Replies<DescribeGraphResponse> replies, Turn turn)
      throws IOException {
    ProgressMeter meter =
        new ProgressMeter(
            turn,
            loading ->
                replies.update(DescribeGraphResponse.newBuilder().setLoading(loading).build()));
    try (Lease<LoadedGraph> graph =
        loader.load(
            request.getGraph(), request.getInstanceSeed(), inputs.of(turn.caller()), meter)) {
      return DescribeGraphResponse.newBuilder().setInfo(graph.value().info()).build();
    }
  }

  private ListArcsResponse arcs(ListArcsRequest request, Turn turn) throws IOException {
    try (Lease<LoadedGraph> lease =
        loader.load(
            request.getGraph(), 0, inputs.of(turn.caller()), fraction -> turn.checkpoint())) {
      Graph graph = lease.value().graph();
      if (Math.max(graph.nodeCount(), graph.arcCount()) > MOST_LISTED) {
        throw Failure.invalid(
            "graph",
            "the graph has %,d nodes and %,d arcs, and at most %,d of each can be listed",
            graph.nodeCount(),
            graph.arcCount(),
            MOST_LISTED);
      }
      ListArcsResponse.Builder arcs = ListArcsResponse.newBuilder();
      for (int tail = 0; tail < graph.nodeCount(); tail++) {
        arcs.addNodes(graph.names().name(tail));
        for (int arc = graph.out().begin(tail); arc < graph.out().end(tail); arc++) {
          arcs.addTails(tail).addHeads(graph.out().neighbor(arc));
        }
      }
      return arcs.build();
    }
  }

  private ImportGraphResponse store(
      ImportGraphRequest request, Replies<ImportGraphResponse> replies, Turn turn)
      throws IOException {
    ProgressMeter meter =
        new ProgressMeter(
            turn,
            loading ->
                replies.update(ImportGraphResponse.newBuilder().setLoading(loading).build()));
    try (Lease<LoadedGraph> graph =
        loader.loadToStore(request.getGraph(), inputs.of(turn.caller()), meter)) {
      store
          .identity(store.placeToStore(turn.caller(), request.getName(), request.getReplace()))
          .ifPresent(loader::forget);
      StoredGraph stored = store.save(request, graph.value(), turn);
      return ImportGraphResponse.newBuilder().setGraph(stored).build();
    }
  }
}
