package dev.grapevine.formats.internal.graph;

import dev.grapevine.formats.internal.edgelist.EdgeListReader;
import dev.grapevine.formats.internal.edgelist.KonectReader;
import dev.grapevine.formats.internal.nested.GexfReader;
import dev.grapevine.formats.internal.nested.GmlReader;
import dev.grapevine.formats.internal.nested.GraphMlReader;
import dev.grapevine.formats.internal.nested.NodeLinkReader;
import dev.grapevine.formats.internal.nested.XmlCursor;
import dev.grapevine.formats.internal.numbered.MatrixMarketReader;
import dev.grapevine.formats.internal.numbered.MetisReader;
import dev.grapevine.formats.internal.numbered.MetisSniffer;
import dev.grapevine.formats.internal.numbered.PajekReader;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The formats of graph files. A reader's classes load only when it is used. */
public enum Format {
  EDGELIST,
  MTX,
  KONECT,
  PAJEK,
  METIS,
  GML,
  GRAPHML,
  GEXF,
  JSON;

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

  /** Tells the format by the content. What is nothing else is an edge list. */
  public static Format detect(Text text) throws IOException {
    String head = text.head().toLowerCase(Locale.ROOT).strip();
    if (startsWithAny(head, "<?xml", "<!--", "<!doctype", "<graphml", "<gexf", "<html")) {
      return XmlCursor.rootName(text).equals("gexf") ? GEXF : GRAPHML;
    } else if (startsWithAny(head, "%%matrixmarket", "%matrixmarket")) {
      return MTX;
    } else if (head.startsWith("%") && KonectReader.isBanner(head)) {
      return KONECT;
    }
    String content = withoutComments(head);
    if (startsWithAny(content, "{", "[")
        && startsWithAny(content.substring(1).strip(), "\"", "{", "[")) {
      return JSON;
    } else if (startsWithAny(content, "*vertices", "*network")) {
      return PAJEK;
    } else if (content.contains("graph") && GmlReader.isStart(content)) {
      return GML;
    }
    return MetisSniffer.isMetis(text) ? METIS : EDGELIST;
  }

  /** Reads a text into a draft, which it returns, or into a fresh one if it had to start again. */
  public GraphDraft read(Text text, GraphDraft draft) throws IOException {
    return switch (this) {
      case EDGELIST -> EdgeListReader.read(text, draft);
      case MTX -> MatrixMarketReader.read(text, draft);
      case KONECT -> KonectReader.read(text, draft);
      case PAJEK -> PajekReader.read(text, draft);
      case METIS -> MetisReader.read(text, draft);
      case GML -> GmlReader.read(text, draft);
      case GRAPHML -> GraphMlReader.read(text, draft);
      case GEXF -> GexfReader.read(text, draft);
      case JSON -> NodeLinkReader.read(text, draft);
    };
  }

  /** The name that {@code --format} takes. */
  String label() {
    return name().toLowerCase(Locale.ROOT);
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
