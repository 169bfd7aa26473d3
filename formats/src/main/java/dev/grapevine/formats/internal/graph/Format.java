package dev.grapevine.formats.internal.graph;

import dev.grapevine.formats.ReadOptions;
import dev.grapevine.formats.internal.adjacency.ListReader;
import dev.grapevine.formats.internal.adjacency.ListSniffer;
import dev.grapevine.formats.internal.adjacency.MatrixReader;
import dev.grapevine.formats.internal.adjacency.MatrixSniffer;
import dev.grapevine.formats.internal.adjacency.SifReader;
import dev.grapevine.formats.internal.declared.DlReader;
import dev.grapevine.formats.internal.declared.GdfReader;
import dev.grapevine.formats.internal.edgelist.EdgeListReader;
import dev.grapevine.formats.internal.edgelist.KonectReader;
import dev.grapevine.formats.internal.foreign.BareGraphKinds;
import dev.grapevine.formats.internal.foreign.Foreign;
import dev.grapevine.formats.internal.matlab.MatReader;
import dev.grapevine.formats.internal.nested.DotReader;
import dev.grapevine.formats.internal.nested.GexfReader;
import dev.grapevine.formats.internal.nested.GmlReader;
import dev.grapevine.formats.internal.nested.GraphMlReader;
import dev.grapevine.formats.internal.nested.NodeLinkReader;
import dev.grapevine.formats.internal.nested.XmlCursor;
import dev.grapevine.formats.internal.numbered.MatrixMarketReader;
import dev.grapevine.formats.internal.numbered.MetisReader;
import dev.grapevine.formats.internal.numbered.MetisSniffer;
import dev.grapevine.formats.internal.numbered.PajekReader;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Container;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The formats of graph files. A reader's classes load only when it is used. */
public enum Format {
  EDGELIST("an edge list"),
  ADJLIST("an adjacency list"),
  MATRIX("an adjacency matrix"),
  /** An edge list in a workbook. */
  XLSX("a workbook"),
  MAT("a MATLAB file"),
  MTX("a Matrix Market file"),
  KONECT("a KONECT file"),
  PAJEK("a Pajek file"),
  METIS("a METIS file"),
  GML("GML"),
  GRAPHML("XML, such as GraphML"),
  GEXF("GEXF"),
  JSON("JSON"),
  DOT("a Graphviz file (DOT)"),
  GDF("GDF"),
  DL("a UCINET DL file"),
  SIF("SIF");

  private static final String DOT_START =
      "(?s)(?:\\s|(?://|#)[^\r\n]*+|/\\*.*?\\*/)*+(strict\\s+)?(di)?graph(\\s*\"[^\"]*\"|\\s+[\\w.\\P{ASCII}]+)?\\s*\\{(?!['}])";
  private static final String DL_START =
      "dl[\\s,]+((n|nr|nc|nm|format)\\s*=|n\\s+\\d+\\s+(format|labels|data)\\b)";

  private final String description;

  Format(String description) {
    this.description = description;
  }

  /** The format that the user named, if any. */
  public static Optional<Format> named(String name) {
    if (name.isEmpty()) {
      return Optional.empty();
    }
    String wanted = name.equalsIgnoreCase("csv") ? EDGELIST.label() : name;
    for (Format format : values()) {
      if (format.label().equalsIgnoreCase(wanted)) {
        return Optional.of(format);
      }
    }
    String all = Stream.of(values()).map(Format::label).collect(Collectors.joining(", "));
    throw new Origin("", Text.GRAPH).badOption("format", name, "one of " + all);
  }

  /** The format that the user named, or else the one that the content shows. */
  public static Format of(Text text, ReadOptions options) throws IOException {
    Optional<Format> given = named(options.format());
    if (text.container() == Container.MATLAB) {
      return MAT;
    } else if (given.isPresent() && given.get() != XLSX) {
      return given.get();
    } else if (text.container() == Container.OFFICE) {
      return byRows(text, options).orElse(XLSX);
    } else if (given.isPresent()) {
      throw text.origin().error("it is not a workbook; pass another --format, or none");
    }
    Optional<Format> announced = byBanner(text);
    if (announced.isPresent()) {
      boolean gexf = announced.get() == GRAPHML && XmlCursor.rootName(text).equals("gexf");
      return gexf ? GEXF : announced.get();
    } else if (MetisSniffer.isMetis(text)) {
      return METIS;
    }
    Optional<Foreign> foreign =
        options.columns().isEmpty() ? BareGraphKinds.of(text) : Optional.empty();
    if (foreign.isPresent()) {
      throw foreign.get().refusal(text.origin());
    }
    return byRows(text, options).orElse(EDGELIST);
  }

  /** Refuses a graph's format where a table or a list is wanted. */
  public static void requireRows(Text text) {
    Optional<Format> format = byBanner(text).filter(found -> found != KONECT);
    if (format.isPresent()) {
      throw text.origin()
          .error(
              "it is %s, which is not read as a table or a list; save its rows as CSV, or take the"
                  + " graph's own node attributes with --group-by or %s",
              format.get().description, text.origin().option("columns"));
    }
  }

  /** Reads a text into a draft, which it returns, or into a fresh one if it had to start again. */
  public GraphDraft read(Text text, GraphDraft draft) throws IOException {
    return switch (this) {
      case EDGELIST, XLSX -> EdgeListReader.read(text, draft);
      case ADJLIST -> ListReader.read(text, draft);
      case MATRIX -> MatrixReader.read(text, draft);
      case MAT -> MatReader.read(text, draft);
      case MTX -> MatrixMarketReader.read(text, draft);
      case KONECT -> KonectReader.read(text, draft);
      case PAJEK -> PajekReader.read(text, draft);
      case METIS -> MetisReader.read(text, draft);
      case GML -> GmlReader.read(text, draft);
      case GRAPHML -> GraphMlReader.read(text, draft);
      case GEXF -> GexfReader.read(text, draft);
      case JSON -> NodeLinkReader.read(text, draft);
      case DOT -> DotReader.read(text, draft);
      case GDF -> GdfReader.read(text, draft);
      case DL -> DlReader.read(text, draft);
      case SIF -> SifReader.read(text, draft);
    };
  }

  /** The name that {@code --format} takes. */
  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The format that a text announces at its start. Any XML counts as GraphML here. */
  private static Optional<Format> byBanner(Text text) {
    String head = text.head().toLowerCase(Locale.ROOT).strip();
    String content = withoutComments(head);
    Format format = null;
    if (startsWithAny(head, "<?xml", "<!--", "<!doctype", "<graphml", "<gexf", "<html")) {
      format = GRAPHML;
    } else if (startsWithAny(head, "%%matrixmarket", "%matrixmarket")) {
      format = MTX;
    } else if (head.startsWith("%") && KonectReader.isBanner(head)) {
      format = KONECT;
    } else if (startsWithAny(content, "{", "[")
        && startsWithAny(content.substring(1).strip(), "\"", "{", "[")) {
      format = JSON;
    } else if (startsWithAny(content, "*vertices", "*network")) {
      format = PAJEK;
    } else if (content.contains("graph") && GmlReader.isStart(content)) {
      format = GML;
    } else if (head.contains("graph") && Pattern.compile(DOT_START).matcher(head).lookingAt()) {
      format = DOT;
    } else if (content
        .lines()
        .anyMatch(line -> startsWithAny(line, "nodedef>", "\"nodedef>", "edgedef>"))) {
      format = GDF;
    } else if (head.startsWith("dl") && Pattern.compile(DL_START).matcher(head).lookingAt()) {
      format = DL;
    }
    return Optional.ofNullable(format);
  }

  /** The shape of rows that are not one arc each. Whoever names the columns has an edge list. */
  private static Optional<Format> byRows(Text text, ReadOptions options) throws IOException {
    if (!options.columns().isEmpty()) {
      return Optional.empty();
    } else if (ListSniffer.hasNetworkXBanner(text)) {
      return Optional.of(ADJLIST);
    }
    Sheet sheet = Sheet.open(text, line -> false);
    if (sheet.sample().stream().allMatch(row -> row.width() < 3 && !row.cell(0).contains(":"))) {
      return Optional.empty();
    } else if (MatrixSniffer.isMatrix(sheet)) {
      return Optional.of(MATRIX);
    } else if (SifReader.isSif(sheet)) {
      return Optional.of(SIF);
    }
    return ListSniffer.isAdjacencyList(sheet) ? Optional.of(ADJLIST) : Optional.empty();
  }

  private static String withoutComments(String head) {
    return head.lines()
        .map(String::strip)
        .dropWhile(line -> line.isEmpty() || startsWithAny(line, "#", "%", "//", "/*"))
        .limit(20)
        .collect(Collectors.joining("\n"));
  }

  private static boolean startsWithAny(String text, String... starts) {
    for (String start : starts) {
      if (text.startsWith(start)) {
        return true;
      }
    }
    return false;
  }
}
