package dev.grapevine.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Table;
import dev.grapevine.v1.Value;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Builds the messages that tests send. */
final class Requests {
  static final String CLUB =
      """
      source,target,weight,cost
      ada,bo,0.5,1
      ada,cy,0.25,2
      ada,zoë,0.125,4
      bo,cy,0.5,8
      cy,007,0.25,16
      """;

  private Requests() {}

  static File file(String name, String text) {
    return File.newBuilder().setName(name).setContent(ByteString.copyFromUtf8(text)).build();
  }

  static Graph graph(File file) {
    return Graph.newBuilder().setFile(file).build();
  }

  static Graph club() {
    return graph(file("club.csv", CLUB));
  }

  static Graph named(String name) {
    return Graph.newBuilder().setName(name).build();
  }

  /** An edge list of 20,000 nodes, each with this many arcs out. */
  static byte[] ring(int degree) {
    StringBuilder text = new StringBuilder();
    for (int node = 0; node < 20_000; node++) {
      for (int step = 1; step <= degree; step++) {
        text.append(node).append(' ').append((node + step) % 20_000).append('\n');
      }
    }
    return text.toString().getBytes(UTF_8);
  }

  static Value table(File file) {
    return Value.newBuilder().setTable(Table.newBuilder().setFile(file)).build();
  }

  /** A solve with k = 1, and then names and values in turn; a value is a Value, or goes as text. */
  static SolveRequest solve(Graph graph, String algorithm, Object... parameters) {
    SolveRequest.Builder request = SolveRequest.newBuilder();
    request.getOptionsBuilder().setAlgorithm(algorithm);
    var problem = request.getProblemBuilder().setFamily("toy").setGraph(graph);
    problem.putParameters("k", Value.newBuilder().setNumber(1).build());
    for (int at = 0; at < parameters.length; at += 2) {
      problem.putParameters(
          (String) parameters[at],
          parameters[at + 1] instanceof Value value
              ? value
              : Value.newBuilder().setText(parameters[at + 1].toString()).build());
    }
    return request.build();
  }

  /** A solve on the club that goes on until a file exists. */
  static SolveRequest gated(String algorithm, Path gate, Object... parameters) {
    return solve(
        club(), algorithm, Stream.concat(Stream.of("gate", gate), Stream.of(parameters)).toArray());
  }

  static SolveRequest change(SolveRequest request, Consumer<SolveRequest.Builder> change) {
    SolveRequest.Builder builder = request.toBuilder();
    change.accept(builder);
    return builder.build();
  }
}
