package dev.grapevine.benchmarks;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.PeerGraph;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Problems as users pose them, on real graphs. */
final class FieldProblems {
  /** A graph, and its table of groups with the column to read, if any. */
  private record Network(String edges, boolean undirected, String groups, String... column) {}

  private static final Map<String, Network> NETWORKS =
      Map.of(
          "email", new Network("email-eu-core/email-Eu-core.txt", false, ""),
          "lastfm",
              new Network(
                  "lastfm-asia/lastfm_asia_edges.csv", true, "lastfm-asia/lastfm_asia_target.csv"),
          "pages",
              new Network(
                  "facebook-pages/facebook_edges.csv.gz",
                  true,
                  "facebook-pages/facebook_target.csv.gz",
                  "page_type"),
          "uvm", new Network("uvm/edges.txt.gz", true, ""),
          "wiki", new Network("wiki-vote/wiki-Vote.txt.gz", false, ""),
          "epinions", new Network("epinions/soc-sign-epinions.txt.gz", false, ""),
          "dblp", new Network("dblp/dblp.csv.gz", true, ""),
          "million", new Network("graph.txt", false, "groups.csv"));

  /** A family, a graph and its options. A value @N stands for N nodes with 20 to 400 arcs out. */
  static final List<String> RUMORS =
      List.of(
          "rps epinions k=5 rumor=@1",
          "rps dblp k=5 rumor=@3",
          "rps dblp k=1 rumor=@10",
          "rps uvm k=5 rumor=@5 probability=0.05",
          "rps million k=10 rumor=@3",
          "tlrm pages k=5 rumor=@1 groups=",
          "tlrm epinions k=5 rumor=@1",
          "tlrm epinions k=20 rumor=@10",
          "tlrm dblp k=10 rumor=@3",
          "tlrm lastfm k=10 rumor=@5 window=2 groups=",
          "tlrm million k=50 rumor=@50 groups=",
          "tlrm email k=10 rumor=@10 probability=0.1",
          "tlrm uvm k=20 rumor=@5 probability=0.05",
          "tlrm dblp k=20 rumor=@5 probability=0.1",
          "rcm dblp problem=seeds k=20 rumor=@20",
          "rcm wiki problem=joint budget=10",
          // These come last, since they crash the JVM of release 1.0.
          "rcm email k=20 seeds=@10",
          "rcm lastfm k=50 seeds=@10",
          "rcm dblp k=50 seeds=@20");

  /** Likewise, for the families that spread a message. */
  static final List<String> MESSAGES =
      List.of(
          "im dblp k=1",
          "im dblp k=10 probability=0.01",
          "im wiki k=1 probability=0.2",
          "im epinions k=1 probability=trivalency",
          "fbim lastfm k=18 quota=1..1 probability=0.2 groups=",
          "abris pages k=50 groups=",
          "abris lastfm k=50 groups=");

  private final Bench bench;
  private final Map<String, List<String>> wellConnected = new HashMap<>();

  FieldProblems(Bench bench) {
    this.bench = bench;
  }

  static String networkOf(String row) {
    return row.split(" ", -1)[1];
  }

  Path edges(String network) {
    return file(network, Network::edges);
  }

  /** The file of a row's groups, if it has groups. */
  Optional<Path> groups(String row) {
    return row.contains("groups=")
        ? Optional.of(file(networkOf(row), Network::groups))
        : Optional.empty();
  }

  Question ask(String row, Server server, Path graph) {
    String[] words = row.split(" ", -1);
    Network network = Objects.requireNonNull(NETWORKS.get(words[1]));
    Question question =
        network.undirected()
            ? server.ask(words[0], graph).undirected()
            : server.ask(words[0], graph);
    for (String option : Arrays.asList(words).subList(2, words.length)) {
      String name = option.substring(0, option.indexOf('='));
      String value = option.substring(name.length() + 1);
      if (name.equals("groups")) {
        question = question.withTable(name, file(words[1], Network::groups), network.column());
      } else if (name.equals("probability")) {
        question = question.probability(value);
      } else if (value.startsWith("@")) {
        List<String> nodes =
            new ArrayList<>(wellConnected.computeIfAbsent(words[1], this::wellConnected));
        Collections.shuffle(nodes, new Random(row.hashCode()));
        question = question.withNodes(name, nodes.subList(0, Integer.parseInt(value.substring(1))));
      } else {
        question = question.with(name, value);
      }
    }
    return question;
  }

  private List<String> wellConnected(String name) {
    Graph graph =
        PeerGraph.read(
            file(name, Network::edges),
            Objects.requireNonNull(NETWORKS.get(name)).undirected(),
            "");
    return IntStream.range(0, graph.nodeCount())
        .filter(node -> graph.out().degree(node) >= 20 && graph.out().degree(node) <= 400)
        .mapToObj(graph.names()::name)
        .sorted()
        .toList();
  }

  private Path file(String network, Function<Network, String> part) {
    String file = part.apply(Objects.requireNonNull(NETWORKS.get(network)));
    return network.equals("million")
        ? bench.generated(1_000_000, 20_000_000).resolve(file)
        : bench.data(file);
  }
}
