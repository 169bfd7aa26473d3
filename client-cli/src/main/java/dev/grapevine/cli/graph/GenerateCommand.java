package dev.grapevine.cli.graph;

import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.OutputFile;
import dev.grapevine.cli.terminal.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "generate",
    header = "Make a random power-law graph with planted groups.",
    description = "Nodes are numbered from 0. The same options always give the same files.",
    footer = {
      "",
      "Example:",
      "  grapevine graph generate --nodes 1000 --arcs 8000 --output g.txt --groups-output groups.csv"
    })
final class GenerateCommand implements Runnable {
  private static final List<String> LOSSES = List.of("0.1", "0.5", "0.8");

  private final Session session;

  @Option(names = "--nodes", required = true, paramLabel = "N", description = "How many nodes.")
  int nodes;

  @Option(
      names = "--arcs",
      paramLabel = "M",
      description = "How many distinct arcs; an undirected edge is two. Default: 10 a node.")
  @Nullable Long arcs;

  @Option(
      names = "--undirected",
      description = "List each edge once, to be read with --undirected.")
  boolean undirected;

  @Option(
      names = "--group-count",
      paramLabel = "N",
      description = "How many groups, of unequal sizes. Default: 5.")
  int groups = 5;

  @Option(
      names = "--mixing",
      paramLabel = "X",
      description = "The chance that an edge ignores the groups. Default: 0.2.")
  double mixing = 0.2;

  @Option(
      names = "--exponent",
      paramLabel = "X",
      description = "Of the degree distribution, above 2. Default: 2.5.")
  double exponent = 2.5;

  @Option(
      names = {"--instance-seed", "--random-seed"},
      paramLabel = "N",
      description = "Draws everything. Default: 0.")
  long seed;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "The edge list, gzipped if the name ends in .gz. Default: standard output.")
  @Nullable Path edgesFile;

  @Option(names = "--groups-output", paramLabel = "FILE", description = "Each node's group.")
  @Nullable Path groupsFile;

  @Option(
      names = "--losses-output",
      paramLabel = "FILE",
      description = "A random weight for each node: 0.1, 0.5 or 0.8.")
  @Nullable Path lossesFile;

  @Option(
      names = "--rumor-output",
      paramLabel = "FILE",
      description = "Random nodes, as the sources of a rumor.")
  @Nullable Path rumorFile;

  @Option(names = "--rumor-size", paramLabel = "N", description = "How many sources. Default: 10.")
  int rumorSize = 10;

  GenerateCommand(Session session) {
    this.session = session;
  }

  @Override
  public void run() {
    PlantedNetwork.Shape shape = shape();
    session
        .inputs()
        .checkOutputs(
            Stream.of(edgesFile, groupsFile, lossesFile, rumorFile)
                .filter(Objects::nonNull)
                .toList());
    // Each file has a stream of its own, so asking for one never changes another.
    SplittableRandom random = new SplittableRandom(seed);
    PlantedNetwork network = new PlantedNetwork(shape, random.nextLong());
    SplittableRandom losses = random.split();
    SplittableRandom rumor = random.split();

    writeEdges(network, shape);
    if (groupsFile != null) {
      writeTable(groupsFile, "group", node -> "g" + (network.groupOf(node) + 1));
    }
    if (lossesFile != null) {
      writeTable(lossesFile, "loss", node -> LOSSES.get(losses.nextInt(LOSSES.size())));
    }
    if (rumorFile != null) {
      String sources =
          rumor
              .ints(0, nodes)
              .distinct()
              .limit(rumorSize)
              .sorted()
              .mapToObj(node -> node + "\n")
              .collect(Collectors.joining());
      OutputFile.writeText(rumorFile, out -> out.write(sources));
    }
    if (edgesFile != null) {
      session.terminal().print("Wrote " + edgesFile + ": " + describe(shape) + ".");
    }
  }

  private PlantedNetwork.Shape shape() {
    require(nodes >= 3 && nodes <= 1_000_000_000, "--nodes must be from 3 to 1000000000");
    require(groups >= 1 && groups <= nodes, "--group-count must be from 1 to the number of nodes");
    require(mixing >= 0 && mixing <= 1, "--mixing must be from 0 to 1");
    require(exponent >= 2.01 && exponent <= 100, "--exponent must be from 2.01 to 100");
    require(
        rumorFile == null || (rumorSize >= 1 && rumorSize <= nodes),
        "--rumor-size must be from 1 to the number of nodes");
    int arcsPerEdge = undirected ? 2 : 1;
    long least = (long) arcsPerEdge * nodes;
    long most = least * PlantedNetwork.mostPerNode(nodes, !undirected);
    long wanted = arcs == null ? Math.min(most, 10L * nodes) : arcs;
    require(
        wanted >= least && wanted <= most,
        "--arcs must be from " + least + " to " + most + " for " + nodes + " nodes");
    return new PlantedNetwork.Shape(
        nodes, wanted / arcsPerEdge, !undirected, groups, exponent, mixing);
  }

  private void writeEdges(PlantedNetwork network, PlantedNetwork.Shape shape) {
    OutputFile.Content<OutputStream> edges =
        out -> {
          out.write(("# " + describe(shape) + "\n").getBytes(StandardCharsets.UTF_8));
          EdgeWriter writer = new EdgeWriter(out);
          network.drawEdges(writer);
          writer.flush();
        };
    if (edgesFile == null) {
      try {
        edges.writeTo(session.terminal().rawOut());
      } catch (IOException e) {
        throw CommandException.unwritable("to standard output", e);
      }
    } else if (edgesFile.toString().endsWith(".gz")) {
      OutputFile.write(
          edgesFile,
          out -> {
            try (OutputStream packed = new FastGzip(out)) {
              edges.writeTo(packed);
            }
          });
    } else {
      OutputFile.write(edgesFile, edges);
    }
  }

  private void writeTable(Path file, String column, IntFunction<String> value) {
    OutputFile.writeText(
        file,
        out -> {
          out.write("node," + column + "\n");
          for (int node = 0; node < nodes; node++) {
            out.write(node + "," + value.apply(node) + "\n");
          }
        });
  }

  private static String describe(PlantedNetwork.Shape shape) {
    return Text.count(shape.nodes(), "node")
        + " and "
        + (shape.directed()
            ? Text.count(shape.edges(), "arc")
            : Text.count(shape.edges(), "edge") + ", to be read with --undirected");
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw CommandException.badInput(message);
    }
  }

  /** Random digits pack no better at the default level, which takes several times as long. */
  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
