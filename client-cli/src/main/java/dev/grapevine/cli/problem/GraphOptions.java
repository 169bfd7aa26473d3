package dev.grapevine.cli.problem;

import dev.grapevine.cli.session.Inputs;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.ReadOptions;
import dev.grapevine.v1.TextOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A graph, and how to read it. */
public final class GraphOptions {
  @Option(
      names = "--graph",
      paramLabel = "G",
      order = 100,
      description = "A graph file, - for standard input, or the name of an imported graph.")
  @Nullable String graph;

  @Option(names = "--undirected", order = 101, description = "Read each edge as two arcs.")
  boolean undirected;

  @Option(
      names = "--directed",
      order = 102,
      description = "Read each edge as one arc, as a plain edge list is.")
  boolean directed;

  @Option(
      names = "--reverse",
      order = 103,
      description = "Read each row as an arc from its second node to its first.")
  boolean reverse;

  @Option(
      names = "--repeats",
      paramLabel = "first|sum",
      order = 104,
      description =
          "Keep the first of repeated rows, or add their weights, where a row with no weight has 1."
              + " Default: first.")
  String repeats = "";

  @Option(
      names = "--probability",
      paramLabel = "P",
      order = 105,
      description =
          "The chance that a message crosses an arc: wc (1 / in-degree), a number, file,"
              + " normalized, uniform:LO,HI or trivalency. Default: the file's values if they"
              + " look like probabilities, else wc.")
  String probability = "";

  @Option(
      names = "--instance-seed",
      paramLabel = "N",
      order = 106,
      description = "Draws what defines the problem, such as random probabilities.")
  long instanceSeed;

  @Option(
      names = "--format",
      paramLabel = "F",
      order = 800,
      description =
          "The graph's format: edgelist, adjlist, matrix, xlsx, mat, mtx, konect, pajek, metis,"
              + " gml, graphml, gexf, json, dot, gdf, dl or sif."
              + " This and the next six are detected if left out.")
  String format = "";

  @Option(
      names = "--columns",
      paramLabel = "TAIL,HEAD[,WEIGHT]",
      order = 801,
      description = "Its columns, by name or by position from 1.")
  String columns = "";

  @Option(
      names = "--encoding",
      paramLabel = "E",
      order = 802,
      description = "Its character set, such as utf-8 or windows-1252.")
  String encoding = "";

  @Option(
      names = "--delimiter",
      paramLabel = "C",
      order = 803,
      description = "What separates its cells: a character, tab or space.")
  String delimiter = "";

  @Option(
      names = "--header",
      negatable = true,
      order = 804,
      description = "Whether its first row is a header.")
  @Nullable Boolean header;

  @Option(
      names = "--decimal",
      paramLabel = "C",
      order = 805,
      description = "Its decimal mark: . or ,")
  String decimal = "";

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      order = 806,
      description = "Its sheet, if it is a workbook, or its variable in a MATLAB file.")
  String sheet = "";

  /** What the user called the graph. */
  public String name() {
    if (graph == null || graph.isEmpty()) {
      throw CommandException.badInput("no graph; give one with --graph FILE");
    }
    return graph;
  }

  public long instanceSeed() {
    return instanceSeed;
  }

  /** Sends the graph's file, if it has one, and returns how requests refer to it. */
  public Graph send(Inputs inputs) {
    if (directed && undirected) {
      throw CommandException.badInput("give --directed or --undirected, not both");
    }
    TextOptions.Builder text =
        TextOptions.newBuilder()
            .setEncoding(encoding)
            .setDelimiter(delimiter)
            .setDecimal(decimal)
            .setSheet(sheet);
    if (header != null) {
      text.setHeader(header);
    }
    ReadOptions.Builder read =
        ReadOptions.newBuilder()
            .setFormat(format)
            .addAllColumns(FamilyOptions.split(columns))
            .setReverse(reverse)
            .setRepeats(repeats);
    if (directed || undirected) {
      read.setDirected(directed);
    }
    if (!text.build().equals(TextOptions.getDefaultInstance())) {
      read.setText(text);
    }
    Graph.Builder message = inputs.graph(name()).setProbability(probability);
    if (!read.build().equals(ReadOptions.getDefaultInstance())) {
      message.setRead(read);
    }
    return message.build();
  }
}
