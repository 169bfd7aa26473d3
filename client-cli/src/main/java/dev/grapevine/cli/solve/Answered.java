package dev.grapevine.cli.solve;

import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Result;
import java.util.List;
import java.util.Optional;

/**
 * A solve or an evaluation that has its answer.
 *
 * @param arguments what the user typed after the command's name
 * @param rounds the answers of a solve as they came
 */
record Answered(
    boolean evaluated,
    List<String> arguments,
    Problem problem,
    Optional<GraphInfo> graph,
    List<Result> rounds,
    Result result) {
  Answered with(Result other) {
    return new Answered(evaluated, arguments, problem, graph, rounds, other);
  }
}
