package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.Algorithm;
import dev.grapevine.v1.Pick;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * How far past its time limit a solve answers, by the server's clock: every algorithm of every
 * family, on each public graph that is present, with small cascades and with giant ones.
 */
final class DeadlineRows {
  private static final Duration LIMIT = Duration.ofSeconds(1);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** A graph of the data folder, and a probability at which its cascades are giant. */
  private record Network(String file, boolean undirected, String giant) {}

  private static final List<Network> NETWORKS =
      List.of(
          new Network("email-eu-core/email-Eu-core.txt", false, "0.2"),
          new Network("congress/edges.csv.gz", false, "0.1"),
          new Network("lastfm-asia/lastfm_asia_edges.csv", true, "0.2"),
          new Network("wiki-vote/wiki-Vote.txt.gz", false, "0.1"),
          new Network("word-association/edges.txt.gz", false, "0.3"),
          new Network("nethept/graph_ic.inf.gz", false, "0.3"),
          new Network("digg/graph_ic_nm.inf.gz", false, "0.2"),
          new Network("facebook-pages/facebook_edges.csv.gz", true, "0.1"),
          new Network("uvm/edges.txt.gz", true, "0.05"),
          new Network("epinions/soc-sign-epinions.txt.gz", false, "0.1"),
          new Network("dblp/dblp.csv.gz", true, "0.1"),
          new Network("traps/two-giants.txt.gz", false, "1"));

  private record Overrun(String label, double seconds) {}

  private DeadlineRows() {}

  static void run(Bench bench) {
    List<Overrun> all = new ArrayList<>();
    try (Server server = bench.server("3g")) {
      List<Variant> variants = Variant.discover(bench, server);
      for (Network network : NETWORKS) {
        if (Files.exists(bench.data(network.file()))) {
          Workload workload = workload(bench, server, network);
          for (String probability : List.of("wc", network.giant())) {
            String label = network.file() + " at " + probability;
            List<Overrun> overruns = new ArrayList<>();
            for (Variant variant : variants) {
              overruns.addAll(
                  measure(variant, on(network, variant.question(server, workload), probability)));
            }
            print(label, overruns);
            overruns.forEach(
                one -> all.add(new Overrun(one.label() + " on " + label, one.seconds())));
          }
        }
      }
    }
    print("all graphs", all);
  }

  private static List<Overrun> measure(Variant variant, Question question) {
    List<Overrun> overruns = new ArrayList<>();
    for (Algorithm algorithm : variant.algorithms()) {
      overruns.add(
          measure(
              variant.name() + " " + algorithm.getName(), question.algorithm(algorithm.getName())));
    }
    if (variant.takes("communities")) {
      // A new instance seed, or the server would remember the communities.
      long instanceSeed = question.server().freshSeed();
      overruns.add(
          measure(
              variant.name() + " with Louvain",
              communities(question.without("groups"))
                  .change(request -> request.getProblemBuilder().setInstanceSeed(instanceSeed))));
    }
    return overruns;
  }

  private static Overrun measure(String label, Question question) {
    double seconds =
        question
            .timeLimit(LIMIT)
            .solveWithin(PATIENCE, question.server().freshSeed())
            .map(result -> result.getStats().getSolveSeconds())
            .orElse(Double.POSITIVE_INFINITY);
    return new Overrun(label, Math.max(0, seconds - LIMIT.toMillis() / 1e3));
  }

  private static void print(String label, List<Overrun> overruns) {
    Overrun worst =
        overruns.stream()
            .max(Comparator.comparingDouble(Overrun::seconds))
            .orElseThrow(() -> new IllegalStateException("--data holds none of the graphs"));
    Bench.print(
        label,
        "the worst overrun of %d solves is %.2f s (%s); over a second late: %s",
        overruns.size(),
        worst.seconds(),
        worst.label(),
        overruns.stream().filter(one -> one.seconds() > 1).map(Overrun::label).toList());
  }

  /** The rumor starts at the ten largest hubs, and the groups are the five largest communities. */
  private static Workload workload(Bench bench, Server server, Network network) {
    Workload workload =
        new Workload(
            bench.folder("deadline/" + Path.of(network.file()).getName(0)), Variant.SCALARS);
    Io.call(
        () ->
            Files.copy(
                bench.data(network.file()), workload.graph(), StandardCopyOption.REPLACE_EXISTING));
    Question hubs =
        on(network, server.ask("im", workload.graph()), "wc").with("k", 10).timeLimit(0);
    List<String> rumor =
        hubs.solve().result().getSelectionList().stream().map(Pick::getNode).toList();
    Question grouping =
        communities(on(network, server.ask("fbim", workload.graph()), "wc"))
            .with("k", 5)
            .with("quota", "1..")
            .with("membership", true)
            .targetRatio(0.1);
    List<String> groups =
        grouping.solve().result().getTables(0).getRowsList().stream()
            .map(row -> String.join(",", row.getCellsList()))
            .toList();
    Io.call(() -> Files.write(workload.folder().resolve("rumor.txt"), rumor));
    Io.call(
        () ->
            Files.writeString(
                workload.folder().resolve("groups.csv"),
                "node,group\n" + String.join("\n", groups)));
    return workload;
  }

  private static Question communities(Question question) {
    return question.with("communities", "louvain").with("target-groups", 5);
  }

  private static Question on(Network network, Question question, String probability) {
    return (network.undirected() ? question.undirected() : question).probability(probability);
  }
}
