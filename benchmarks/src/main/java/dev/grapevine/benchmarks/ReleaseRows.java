package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** The papers' rumor instances, on today's server and on that of the peer {@code release}. */
final class ReleaseRows {
  private ReleaseRows() {}

  static void run(Bench bench) {
    Optional<Server> earlier = bench.release("3g");
    if (earlier.isEmpty()) {
      return;
    }
    try (Server release = earlier.get();
        Server server = bench.server("3g")) {
      Map<String, Question> before = rows(bench, release);
      rows(bench, server)
          .forEach(
              (name, question) ->
                  new Race(bench, name, question)
                      .ours("release", Objects.requireNonNull(before.get(name)))
                      .ours("now", question)
                      .simulations(1000)
                      .run());
    }
  }

  private static Map<String, Question> rows(Bench bench, Server server) {
    Map<String, Question> rows = new LinkedHashMap<>();
    Question words =
        server
            .ask("rps", bench.data("word-association/edges.txt.gz"))
            .withNodes("rumor", List.of("6684"));
    for (int k : new int[] {1, 10}) {
      rows.put("rps, word-association, epsilon 0.1, k = " + k, words.with("k", k).epsilon(0.1));
      rows.put("rps, word-association, k = " + k, words.with("k", k));
    }
    add(
        rows,
        bench,
        server,
        "email-eu-core",
        "email-Eu-core.txt",
        "email-Eu-core-department-labels.txt");
    add(rows, bench, server, "lastfm-asia", "lastfm_asia_edges.csv", "lastfm_asia_target.csv");
    rows.put(
        "rcm, digg",
        server
            .ask("rcm", bench.data("digg/graph_ic_nm.inf.gz"))
            .withNodes("seeds", bench.data("digg/seeds50.txt"))
            .with("k", 100));
    rows.put(
        "rcm, wiki-vote", RcmRows.wikiVote(bench, server).with("seed-count", 30).with("k", 100));
    return rows;
  }

  private static void add(
      Map<String, Question> rows,
      Bench bench,
      Server server,
      String name,
      String edges,
      String groups) {
    Path folder = bench.data(name);
    Function<String, Question> rumor =
        family -> {
          Question question =
              server
                  .ask(family, folder.resolve(edges))
                  .withNodes("rumor", folder.resolve("rumor.txt"));
          return name.equals("lastfm-asia") ? question.undirected() : question;
        };
    rows.put("rps, " + name, rumor.apply("rps").with("k", 5));
    Question plain =
        rumor
            .apply("tlrm")
            .withTable("weights", folder.resolve("loss.txt"))
            .with("truth-delay", 2)
            .with("k", 50);
    rows.put("tlrm, " + name, plain);
    rows.put("tlrm with groups, " + name, plain.withTable("groups", folder.resolve(groups)));
  }
}
