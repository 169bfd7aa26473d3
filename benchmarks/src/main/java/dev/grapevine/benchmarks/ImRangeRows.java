package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.PeerGraph;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Influence maximization on dblp, from the smallest spreads to giant cascades. */
final class ImRangeRows {
  private static final int K = 50;
  private static final String HEAP = "4g";
  private static final Duration PEER_PATIENCE = Duration.ofSeconds(30);

  private ImRangeRows() {}

  /** Constant probabilities, against the peers {@code pac-im} and {@code efficient-imm}. */
  static void constant(Bench bench) {
    try (Server server = bench.server(HEAP)) {
      constant(bench, server, "0.02", 100_000);
      constant(bench, server, "0.1", 3_000);
    }
  }

  private static void constant(Bench bench, Server server, String probability, int simulations) {
    Question question = dblp(bench, server, probability, K).threads(2);
    PeerGraph graph = new PeerGraph(bench.data(ImRows.DBLP), true, probability);
    Race race = new Race(bench, title(probability, K), question);
    bench
        .peer("pac-im")
        .map(binary -> new PacIm(binary, bench.folder("pac-im"), graph, probability))
        .ifPresent(
            peer ->
                race.peerWithin(
                    "PaC-IM, R = " + PacIm.SKETCHES,
                    PEER_PATIENCE.multipliedBy(PacIm.ROUNDS),
                    wait -> peer.solve(K, wait)));
    bench
        .peer("efficient-imm")
        .map(binary -> new EfficientImm(binary, bench.folder("efficient-imm"), graph))
        .ifPresent(
            peer ->
                race.peerWithin(
                    "EfficientIMM, epsilon " + EfficientImm.EPSILON,
                    PEER_PATIENCE,
                    wait -> peer.solve(K, wait)));
    race.ours("default", question)
        .ours("target 0.8", question.targetRatio(0.8))
        .simulations(simulations)
        .withStandardError()
        .run();
  }

  /** A certificate of 0.99, beside the peer {@code release}. */
  static void tight(Bench bench) {
    withRelease(
        bench,
        (server, release) -> {
          Question question = tight(bench, server);
          Race race = new Race(bench, title("wc", K) + ", target 0.99", question);
          release.ifPresent(
              earlier -> race.peer("release", 1, () -> tight(bench, earlier).solve()));
          race.ours("now", question).simulations(20_000).withStandardError().run();
        });
  }

  private static Question tight(Bench bench, Server server) {
    return dblp(bench, server, "wc", K).targetRatio(0.99).timeLimit(900);
  }

  /** Seeds that reach little beyond themselves, beside {@code degree} and the release. */
  static void small(Bench bench) {
    withRelease(
        bench,
        (server, release) -> {
          small(bench, server, release, "0.001", K);
          small(bench, server, release, "0.01", 10);
        });
  }

  private static void small(
      Bench bench, Server server, Optional<Server> release, String probability, int k) {
    Question question = dblp(bench, server, probability, k).timeLimit(10);
    Race race = new Race(bench, title(probability, k), question);
    release.ifPresent(
        earlier -> race.ours("release", dblp(bench, earlier, probability, k).timeLimit(10)));
    race.ours("degree", question.algorithm("degree"))
        .ours("auto", question)
        .simulations(50_000)
        .withStandardError()
        .run();
  }

  private static void withRelease(Bench bench, BiConsumer<Server, Optional<Server>> races) {
    Optional<Server> release = bench.release(HEAP);
    try (Server server = bench.server(HEAP)) {
      races.accept(server, release);
    } finally {
      release.ifPresent(Server::close);
    }
  }

  private static Question dblp(Bench bench, Server server, String probability, int k) {
    return server
        .ask("im", bench.data(ImRows.DBLP))
        .undirected()
        .probability(probability)
        .with("k", k);
  }

  private static String title(String probability, int k) {
    return "dblp, " + probability + ", k = " + k;
  }
}
