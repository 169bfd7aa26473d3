package dev.grapevine.cli.graph;

import dev.grapevine.cli.problem.GraphOptions;
import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.session.ServerCommand;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.v1.DeleteGraphResponse;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.ListGraphsResponse;
import dev.grapevine.v1.StoredGraph;
import dev.grapevine.v1.TopNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Describes and stores graphs. */
@Command(
    name = "graph",
    header = "Describe, store or generate graphs.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      GraphCommand.Info.class,
      GraphCommand.Import.class,
      GraphCommand.ListAll.class,
      GraphCommand.Delete.class,
      GenerateCommand.class
    })
public final class GraphCommand {
  @Command(name = "info", header = "Say what is understood of a graph.")
  static final class Info extends ServerCommand {
    @Mixin final GraphOptions graph = new GraphOptions();
    @Mixin final Progress progress = new Progress(terminal);

    Info(Session session) {
      super(session);
    }

    @Override
    protected void run(GrapevineClient client) {
      DescribeGraphRequest request =
          DescribeGraphRequest.newBuilder()
              .setGraph(graph.send(session.inputs()))
              .setInstanceSeed(graph.instanceSeed())
              .build();
      GraphInfo info = client.describeGraph(request, progress::loading);
      print(info, () -> describe(terminal, info));
    }
  }

  @Command(
      name = "import",
      header = "Store a graph under a name, which --graph then takes.",
      description = "It is kept in the server's data directory, GRAPEVINE_DATA_DIR.")
  static final class Import extends ServerCommand {
    @Option(
        names = "--name",
        required = true,
        paramLabel = "NAME",
        order = 1,
        description = "Letters, digits, dots, dashes and underscores.")
    String name = "";

    @Option(names = "--replace", order = 2, description = "Replace another graph of this name.")
    boolean replace;

    @Mixin final GraphOptions graph = new GraphOptions();
    @Mixin final Progress progress = new Progress(terminal);

    Import(Session session) {
      super(session);
    }

    @Override
    protected void run(GrapevineClient client) {
      if (graph.instanceSeed() != 0) {
        throw CommandException.badInput(
            "random probabilities are not stored; give --instance-seed to each solve");
      }
      ImportGraphRequest request =
          ImportGraphRequest.newBuilder()
              .setName(name)
              .setReplace(replace)
              .setGraph(graph.send(session.inputs()))
              .build();
      StoredGraph stored = client.importGraph(request, progress::loading);
      print(
          stored,
          () -> {
            describe(terminal, stored.getInfo());
            terminal.print("Stored. Use it with --graph " + stored.getName());
          });
    }
  }

  @Command(name = "list", header = "List the stored graphs.")
  static final class ListAll extends ServerCommand {
    ListAll(Session session) {
      super(session);
    }

    @Override
    protected void run(GrapevineClient client) {
      List<StoredGraph> graphs = client.listGraphs();
      print(ListGraphsResponse.newBuilder().addAllGraphs(graphs), () -> list(graphs));
    }

    private void list(List<StoredGraph> graphs) {
      if (graphs.isEmpty()) {
        terminal.print("No graph is stored. 'grapevine graph import' stores one.");
        return;
      }
      TextTable table = TextTable.of("name", "nodes", "arcs", "size", "imported", "");
      for (StoredGraph graph : graphs) {
        table.add(
            graph.getName(),
            graph.hasInfo() ? Text.count(graph.getInfo().getNodes()) : "-",
            graph.hasInfo() ? Text.count(graph.getInfo().getArcs()) : "-",
            Text.bytes(graph.getSizeBytes()),
            graph.hasImportTime() ? Text.time(graph.getImportTime().getSeconds()) : "-",
            graph.getProblem());
      }
      table.print(terminal);
    }
  }

  @Command(name = "delete", header = "Remove a stored graph.")
  static final class Delete extends ServerCommand {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The graph's name.")
    @Nullable String name;

    @Option(
        names = {"--name", "--graph"},
        hidden = true)
    @Nullable String nameAsOption;

    Delete(Session session) {
      super(session);
    }

    @Override
    protected void run(GrapevineClient client) {
      if ((name == null) == (nameAsOption == null)) {
        throw CommandException.badInput("name one graph, as in 'grapevine graph delete NAME'");
      }
      String doomed = Objects.requireNonNullElse(name, nameAsOption);
      client.deleteGraph(doomed);
      print(
          DeleteGraphResponse.getDefaultInstance(),
          () -> terminal.print("Deleted " + doomed + "."));
    }
  }

  private static String describe(TopNode top) {
    String name = top.getName().isEmpty() ? "" : " '" + top.getName() + "'";
    return top.getNode() + name + " (" + Text.count(top.getOutDegree()) + ")";
  }

  private static void describe(Terminal terminal, GraphInfo info) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Nodes",
        Text.count(info.getNodes()) + " (" + Text.count(info.getIsolatedNodes()) + " isolated)");
    facts.put("Arcs", Text.count(info.getArcs()));
    facts.put(
        "Dropped",
        Text.count(info.getDroppedLoops(), "self-loop")
            + ", "
            + Text.count(info.getDroppedRepeats(), "repeat"));
    facts.put("Read as", info.getFormat() + (info.getDirected() ? ", directed" : ", undirected"));
    facts.put("Columns", String.join(", ", info.getColumnsList()));
    facts.put("Node attributes", String.join(", ", info.getNodeAttributesList()));
    facts.put("Probability", info.getProbability());
    facts.put(
        "Largest degree",
        Text.count(info.getMaxInDegree()) + " in, " + Text.count(info.getMaxOutDegree()) + " out");
    facts.put(
        "Most arcs out",
        info.getTopNodesList().stream()
            .map(GraphCommand::describe)
            .collect(Collectors.joining(", ")));
    facts.put("Memory", Text.bytes(info.getMemoryBytes()));
    facts.values().removeIf(String::isEmpty);
    facts.forEach((name, fact) -> terminal.print(String.format("%-17s%s", name + ":", fact)));
    info.getNotesList().forEach(note -> terminal.print("Note: " + note));
  }
}
