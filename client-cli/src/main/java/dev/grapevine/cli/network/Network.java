package dev.grapevine.cli.network;

import dev.grapevine.client.GrapevineClient;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.ListArcsResponse;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.ReadGraphRequest;
import dev.grapevine.v1.ReadGraphRequest.Lookup;
import dev.grapevine.v1.ReadGraphResponse;
import dev.grapevine.v1.ReadGraphResponse.Arc;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.Table;
import dev.grapevine.v1.Value;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The graph of a problem, read from the server and joined with a result. */
public final class Network {
  public static final String SOURCE = "source";
  public static final String SUSPECT = "suspect";

  /** Families share these names for where a rumor starts. */
  private static final Map<String, String> RUMOR_ROLES =
      Map.of("rumor", SOURCE, "suspects", SUSPECT);

  /** A browser lays out this many nodes in a few seconds. */
  private static final int MOST_NODES_DRAWN = 500;

  /** A part has fewer, since it is there to be read. */
  private static final int PART_NODES = 300;

  /** The server's limit. */
  private static final int LARGEST_PART = 10_000;

  /** Arcs that come without probabilities cannot be thinned out. */
  private static final int MOST_ARCS_LISTED = 10_000;

  private final GrapevineClient client;
  private final ReadGraphRequest whole;
  private final Map<String, List<Pick>> picks;
  private final Map<String, Chances.Pair> chances;

  /** The role of each of the request's lookups. */
  private final List<String> givenRoles = new ArrayList<>();

  /** Some nodes, or some arcs, or both. */
  public record Piece(List<Node> nodes, List<Arc> arcs) {}

  public Network(GrapevineClient client, Solver solver, Problem problem, Result result) {
    this.client = client;
    picks = result.getSelectionList().stream().collect(Collectors.groupingBy(Pick::getNode));
    chances = Chances.byNode(result);
    ReadGraphRequest.Builder request =
        ReadGraphRequest.newBuilder()
            .setGraph(problem.getGraph())
            .setInstanceSeed(problem.getInstanceSeed());
    for (Parameter parameter : solver.getParametersList()) {
      String role = RUMOR_ROLES.getOrDefault(parameter.getName(), parameter.getRole());
      Value value = problem.getParametersMap().get(parameter.getName());
      if (!role.isEmpty() && value != null && (value.hasNodes() || value.getTable().hasFile())) {
        request.addLookups(lookup(value).setRole(parameter.getRole()));
        givenRoles.add(role);
      }
    }
    whole = request.build();
  }

  /** Whether the server has the call that a whole network takes. Release 1.0 does not. */
  public static boolean canBeRead(GrapevineClient client) {
    try {
      client.readGraph(ReadGraphRequest.getDefaultInstance());
      return true;
    } catch (GrapevineException e) {
      return e.code() != Status.Code.UNIMPLEMENTED;
    }
  }

  /** By the node's id. Empty if the result does not have them. */
  public Map<String, Chances.Pair> chances() {
    return chances;
  }

  /** Whether the problem says where a rumor starts. */
  public boolean hasRumor() {
    return givenRoles.stream().anyMatch(RUMOR_ROLES::containsValue);
  }

  /**
   * What a picture shows: all of a small graph, and of a large one the part around the nodes that
   * have a role, and some others. Empty if the server is too old to send a part.
   */
  public Optional<Piece> part(GraphInfo graph, List<String> alsoShown) {
    boolean small = graph.getNodes() <= MOST_NODES_DRAWN;
    ReadGraphRequest.Builder request = whole.toBuilder();
    if (!small) {
      request.setPartSize(PART_NODES).addLookupsBuilder().addAllIds(picks.keySet());
      request.addLookupsBuilder().addAllIds(alsoShown);
    }
    try {
      return Optional.of(all(request.build()));
    } catch (GrapevineException e) {
      if (e.code() != Status.Code.UNIMPLEMENTED) {
        throw e;
      }
      return small && graph.getArcs() <= MOST_ARCS_LISTED
          ? Optional.of(listed())
          : Optional.empty();
    }
  }

  /** These nodes, in the same order. A few thousand fit into one request. */
  public List<Node> find(List<String> ids) {
    if (ids.isEmpty()) {
      return List.of();
    }
    // The lookups take turns at two thirds of a part, so this size leaves room for all of the ids.
    ReadGraphRequest.Builder request = whole.toBuilder();
    request.addLookupsBuilder().addAllIds(ids);
    request.setPartSize(Math.min(LARGEST_PART, 2 * ids.size() * request.getLookupsCount()));
    Map<String, Node> found = new HashMap<>();
    for (Iterator<Piece> pieces = pieces(request.build()); pieces.hasNext(); ) {
      Piece piece = pieces.next();
      piece.nodes().forEach(node -> found.put(node.id(), node));
      if (!piece.arcs().isEmpty()) {
        break;
      }
    }
    return ids.stream().filter(found::containsKey).map(found::get).toList();
  }

  /** All the nodes and then all the arcs. Each piece is fetched only when it is wanted. */
  Iterable<Piece> pieces() {
    return () -> pieces(whole);
  }

  private Iterator<Piece> pieces(ReadGraphRequest first) {
    return new Iterator<>() {
      private final ReadGraphRequest.Builder request = first.toBuilder();
      private boolean ended;

      @Override
      public boolean hasNext() {
        return !ended;
      }

      @Override
      public Piece next() {
        ReadGraphResponse page = client.readGraph(request.build());
        request.setPageToken(page.getNextPageToken());
        ended = page.getNextPageToken().isEmpty();
        return new Piece(
            page.getNodesList().stream().map(Network.this::join).toList(), page.getArcsList());
      }
    };
  }

  private Piece all(ReadGraphRequest request) {
    Piece all = new Piece(new ArrayList<>(), new ArrayList<>());
    pieces(request)
        .forEachRemaining(
            piece -> {
              all.nodes().addAll(piece.nodes());
              all.arcs().addAll(piece.arcs());
            });
    return all;
  }

  /** What a server of release 1.0 can tell: no names, sources or probabilities. */
  private Piece listed() {
    ListArcsResponse graph = client.listArcs(whole.getGraph());
    return new Piece(
        graph.getNodesList().stream()
            .map(id -> join(ReadGraphResponse.Node.newBuilder().setId(id).build()))
            .toList(),
        IntStream.range(0, graph.getTailsCount())
            .mapToObj(
                arc ->
                    Arc.newBuilder()
                        .setTail(graph.getNodes(graph.getTails(arc)))
                        .setHead(graph.getNodes(graph.getHeads(arc)))
                        .build())
            .toList());
  }

  private Node join(ReadGraphResponse.Node node) {
    List<Pick> own = picks.getOrDefault(node.getId(), List.of());
    Stream<String> given =
        node.getLookupsList().stream().filter(at -> at < givenRoles.size()).map(givenRoles::get);
    return new Node(
        node.getId(),
        own.isEmpty() ? node.getName() : own.get(0).getName(),
        Stream.concat(own.stream().map(Pick::getRole), given).distinct().toList(),
        own.isEmpty()
            ? OptionalDouble.empty()
            : OptionalDouble.of(own.stream().mapToDouble(Pick::getGain).sum()),
        Optional.ofNullable(chances.get(node.getId())));
  }

  private static Lookup.Builder lookup(Value value) {
    Table table = value.hasTable() ? value.getTable() : value.getNodes().getTable();
    Lookup.Builder lookup = Lookup.newBuilder().addAllIds(value.getNodes().getIdsList());
    return table.hasFile()
        ? lookup
            .setFile(table.getFile())
            .setKeyColumn(table.getKeyColumn())
            .setText(table.getText())
        : lookup;
  }
}
