package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.PeerGraph;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Truth campaigns against the authors' program, the peer named {@code rps}, and the baselines. */
final class RpsRows {
  private static final String SOURCE = "6684";

  /** A rumor's reach varies widely from run to run, so a score takes many. */
  private static final int SIMULATIONS = 20_000;

  private RpsRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("3g")) {
      againstTheAuthors(bench, server);
      againstBaselines(
          bench, "email-eu-core", server.ask("rps", bench.data("email-eu-core/email-Eu-core.txt")));
      againstBaselines(
          bench,
          "lastfm-asia",
          server.ask("rps", bench.data("lastfm-asia/lastfm_asia_edges.csv")).undirected());
    }
  }

  static void scale(Bench bench) {
    Path folder = bench.generated(2_500_000, 50_000_000, "--rumor-size=50");
    try (Server server = bench.server("6g")) {
      Question question =
          server
              .ask("rps", folder.resolve("graph.txt"))
              .withNodes("rumor", folder.resolve("rumor.txt"))
              .with("k", 50);
      new Race(bench, "2.5M nodes, 50M arcs, 50 sources, k = 50, 6 GiB", question)
          .ours("epsilon 0.1", question.epsilon(0.1).timeLimit(120))
          .once()
          .simulations(1000)
          .showing("baseline")
          .run();
    }
  }

  private static void againstTheAuthors(Bench bench, Server server) {
    Path file = bench.data("word-association/edges.txt.gz");
    Optional<RpsProgram> authors =
        bench
            .peer("rps")
            .map(
                binary ->
                    new RpsProgram(
                        binary, bench.folder("rps"), new PeerGraph(file, false, "file"), SOURCE));
    for (int k : new int[] {1, 10}) {
      Question question = server.ask("rps", file).withNodes("rumor", List.of(SOURCE)).with("k", k);
      Question sameGuarantee = question.epsilon(RpsProgram.EPSILON);
      Race race = new Race(bench, "word-association, k = " + k, question);
      authors.ifPresent(peer -> race.peer("the authors', epsilon 0.1", 1, () -> peer.solve(k)));
      race.ours("epsilon 0.1", sameGuarantee)
          .ours("epsilon 0.1, one thread", sameGuarantee.threads(1))
          .ours("target 0.9", question)
          .peer("rps, epsilon 0.1, one run", 1, sameGuarantee.algorithm("rps")::solve)
          .simulations(SIMULATIONS)
          .showing("baseline")
          .run();
    }
  }

  private static void againstBaselines(Bench bench, String name, Question graph) {
    Question question = graph.withNodes("rumor", bench.data(name + "/rumor.txt")).with("k", 5);
    Race race = new Race(bench, name + ", k = 5", question).ours("auto", question);
    for (String algorithm : List.of("rps", "degree", "proximity", "random")) {
      race.peer(algorithm + ", one run", 1, question.algorithm(algorithm)::solve);
    }
    race.simulations(SIMULATIONS).showing("baseline").run();
  }
}
