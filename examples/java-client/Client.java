import dev.grapevine.client.Endpoint;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.Value;
import java.io.IOException;
import java.nio.file.Path;

/** Chooses the seeds of a graph file. Usage: Client.java GRAPH [HOST:PORT] */
final class Client {
  private static final double GOOD_ENOUGH = 0.9;

  public static void main(String[] args) throws IOException {
    Endpoint server = Endpoint.of(args.length > 1 ? args[1] : "localhost:50051");
    try (GrapevineClient client = GrapevineClient.connect(server)) {
      for (Solver solver : client.listSolvers().getSolversList()) {
        System.out.println(solver.getFamily() + ": " + solver.getSummary());
      }

      Graph graph = Graph.newBuilder().setFile(client.send(Path.of(args[0]))).build();
      Result best = client.solve(request(graph, 10), Client::wantsMore);
      System.out.printf(
          "seeds: %s, ratio %.3f%n",
          best.getSelectionList().stream().map(Pick::getNode).toList(), best.getCertifiedRatio());

      try {
        client.solve(request(graph, 0), Client::wantsMore);
      } catch (GrapevineException e) {
        System.out.println("refused, " + e.reason() + ": " + e.getMessage());
      }
    }
  }

  private static SolveRequest request(Graph graph, int k) {
    SolveRequest.Builder request = SolveRequest.newBuilder();
    request.getOptionsBuilder().setTargetRatio(0.999);
    request
        .getProblemBuilder()
        .setFamily("im")
        .setGraph(graph)
        .putParameters("k", Value.newBuilder().setNumber(k).build());
    return request.build();
  }

  private static boolean wantsMore(Result result) {
    System.out.printf(
        "at least %.1f, optimum at most %.1f%n",
        result.getObjective().getLower(), result.getOptimumUpperBound());
    return result.getCertifiedRatio() < GOOD_ENOUGH;
  }
}
