package dev.grapevine.formats.internal.foreign;

import static dev.grapevine.formats.internal.foreign.Foreign.CONVERT;
import static dev.grapevine.formats.internal.foreign.Foreign.COPY_TABLE;
import static dev.grapevine.formats.internal.foreign.Foreign.EXPORT;
import static dev.grapevine.formats.internal.foreign.Foreign.FROM_PYTHON;
import static dev.grapevine.formats.internal.foreign.Foreign.FROM_R;
import static dev.grapevine.formats.internal.foreign.Foreign.RESAVE;
import static dev.grapevine.formats.internal.foreign.Foreign.byPandas;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells the text formats that are not read by how they start. Most would pass for rows. */
public final class TextKinds {
  private static final String COMMENTS = "(?:(?:#|--|/\\*|//)[^\n]*+\n|\n)*+";
  private static final String XML_PROLOG = "(?:<[?!][^>]*+>\\s*+)*+";
  private static final String AS_TRIPLES = "export the triples that you need as CSV";

  /**
   * The pattern is compiled only for a text that holds the clue, so other files start no slower.
   */
  private record Sign(String clue, String start, String kind, String cure) {}

  private static final List<Sign> SIGNS =
      List.of(
          new Sign(
              "/spec/v1",
              "version https://(git-lfs|hawser)",
              "a Git LFS pointer, not the data",
              "fetch the file with 'git lfs pull'"),
          new Sign(
              "annex/objects/",
              "\\S*annex/objects/\\S+\\s*\\z",
              "a git-annex pointer, not the data",
              "fetch the file with 'git annex get' or 'datalad get'"),
          new Sign(
              "outs:",
              "(md5: \\w+\n)?outs:\n *- \\w+: ",
              "a DVC pointer, not the data",
              "fetch the file with 'dvc pull'"),
          new Sign(
              "[InternetShortcut]",
              "\\[InternetShortcut]",
              "a link, not the data",
              "download the file itself"),
          new Sign(
              "\"doc_id\"",
              "\\{[^{}]*\"doc_id\"[^{}]*}\\s*\\z",
              "a link to a Google sheet, not the data",
              "download the sheet as .xlsx or CSV"),
          new Sign(
              "<",
              "(?i)(<!--[^>]*+>\\s*+|<\\?[^>]*+>\\s*+)*+<(!doctype html|html|head|body|table)[\\s>]",
              "a web page (HTML)",
              "download the file itself, or " + COPY_TABLE),
          new Sign("%PDF-", "%PDF-\\d", "a PDF document", COPY_TABLE),
          new Sign("%!PS", "%!PS", "a PostScript document", COPY_TABLE),
          new Sign("{\\rtf", "\\{\\\\rtf", "rich text (RTF)", "save it as plain text"),
          new Sign("<Workbook", XML_PROLOG + "<Workbook\\b", "an Excel 2003 XML workbook", RESAVE),
          new Sign("<office:", XML_PROLOG + "<office:", "a flat OpenDocument file", RESAVE),
          new Sign("ID;P", "ID;P[^\n]*\n[A-Z];", "a SYLK spreadsheet", RESAVE),
          new Sign("VECTORS", "TABLE\n0,1\n", "a DIF spreadsheet", RESAVE),
          new Sign("XGMML", XML_PROLOG + "<graph\\s", "XGMML", "export the network as GraphML"),
          new Sign("<gxl", XML_PROLOG + "<gxl\\b", "GXL", CONVERT),
          new Sign("<Dynamic", XML_PROLOG + "<Dynamic(Meta)?Network", "DyNetML", CONVERT),
          new Sign("<svg", XML_PROLOG + "<svg\\b", "an image (SVG)", "name the file of its data"),
          new Sign("<rdf:RDF", XML_PROLOG + "<rdf:RDF", "RDF/XML", AS_TRIPLES),
          new Sign(
              "<",
              COMMENTS + "(?i)(@?prefix +[\\w.-]*: *<|@?base +<\\w+:)",
              "RDF (Turtle)",
              AS_TRIPLES),
          new Sign(
              "{",
              "\\{\\s*\"[^\n]*} *\n\\s*\\{\\s*\"",
              "JSON lines",
              byPandas("read_json(FILE, lines=True)")),
          new Sign(
              "p ",
              "(?:c(?:[ \t][^\n]*+)?\n|\n)*+p +(edges?|col|sp|max|min|asn|mat|tw|td|ds|cep) +\\d+ +\\d+",
              "a DIMACS graph",
              "keep only the ends and weights of its 'a' or 'e' lines, as an edge list"),
          new Sign(
              ">>",
              ">>(graph|sparse|digraph)6<<",
              "graph6, sparse6 or digraph6",
              BareGraphKinds.FROM_GRAPH6),
          new Sign("LEDA.GRAPH", COMMENTS + "LEDA\\.GRAPH", "a LEDA graph", CONVERT),
          new Sign("(tlp", "(?:;[^\n]*+\n)*+\\(tlp\\s", "a Tulip graph (TLP)", "export it as GML"),
          new Sign(
              "*",
              "(?i)\\*(node (data|properties)|tie data)",
              "a NetDraw file (VNA)",
              "save it as Pajek, or keep only the rows under '*Tie data'"),
          new Sign("*Nodes", COMMENTS + "\\*Nodes\\b", "a Network Workbench file (NWB)", CONVERT),
          new Sign("AdjacencyGraph", "(Weighted)?AdjacencyGraph\n", "a Ligra graph", CONVERT),
          new Sign("33D32945", "33D32945 STP", "a SteinLib graph (STP)", CONVERT),
          new Sign("DIMENSION", "NAME *:[^\n]*\n(TYPE|COMMENT) *:", "a TSPLIB file", CONVERT),
          new Sign(
              "(",
              "[^\n]*+\n[ \\d]++\n(?i)[rpci][suhzr][ae] +\\d[ \\d]++\n *\\(",
              "a Harwell-Boeing matrix",
              "convert it to Matrix Market, as with scipy.io.hb_read and mmwrite"),
          new Sign(
              "--",
              "(```mermaid\n)?(graph|flowchart) +(TD|TB|BT|LR|RL) *[;\n]",
              "a Mermaid diagram",
              CONVERT),
          new Sign("SPSS PORT FILE", ".{0,200}SPSS PORT FILE", "an SPSS portable file", EXPORT),
          new Sign("\\begin{", "(%[^\n]*\n)*+\\\\(begin|documentclass)[\\[{]", "LaTeX", EXPORT),
          new Sign("@startuml", "@startuml", "a PlantUML diagram", CONVERT),
          new Sign("@", "(?:%[^\n]*+\n|\n)*+(?i)@relation\\s.*\n@attribute\\s", "ARFF", EXPORT),
          new Sign(
              ";",
              COMMENTS
                  + "(?i)(create table [^\n]*\\(|insert into [^\n]*(\\(|values)|drop table \\S[^\n]*;"
                  + "|begin transaction;|pragma \\w+ *=|set \\w+ *= *[^\n]*;)",
              "SQL",
              "load it into a database, and export a table as CSV"),
          new Sign("(", COMMENTS + "(CREATE|MERGE) *\\(\\w*[:) ]", "Cypher", EXPORT),
          new Sign(
              "# Created by Octave",
              "# Created by Octave",
              "an Octave text file",
              "save it again with save('-v7', FILE)"),
          new Sign("A", "(RDA[23]\n)?A\n[23]\n\\d{6}\n", "an R object", FROM_R),
          new Sign("structure(", "(\\S+ <-\\s*)?structure\\(", "R code", FROM_R),
          new Sign("p0\n", "(\\([dl]p0\n|c[\\w.]+\n\\w+\np0\n)", "a Python pickle", FROM_PYTHON),
          new Sign(
              "HEADER RECORD", "HEADER RECORD\\*{7}", "a SAS file", byPandas("read_sas(FILE)")),
          new Sign(
              ":",
              COMMENTS
                  + "(%YAML|!!python/|(---\n)?(\\w+: [^\n]*+\n){0,20}(nodes|edges|links|graph):\n *(- |\\w+:))",
              "YAML",
              EXPORT),
          new Sign(
              "From",
              "From \\S+ [^\n]*\\d\\d:\\d\\d[^\n]*\n[\\w-]+: ",
              "a mailbox (mbox)",
              "export each message's sender and recipients as CSV"));

  private TextKinds() {}

  /** The kind of a text that starts so, with its lines ended by LF. */
  public static Optional<Foreign> of(String head) {
    for (Sign sign : SIGNS) {
      if (head.contains(sign.clue())
          && Pattern.compile(sign.start(), Pattern.DOTALL).matcher(head).lookingAt()) {
        return Optional.of(new Foreign(sign.kind(), sign.cure()));
      }
    }
    return Optional.empty();
  }
}
