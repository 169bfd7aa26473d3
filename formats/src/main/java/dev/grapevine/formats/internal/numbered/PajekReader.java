package dev.grapevine.formats.internal.numbered;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Words;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Reads a Pajek network, and any partitions and vectors after it as node attributes. */
public final class PajekReader {
  private static final Set<String> SHAPES =
      Set.of("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman");

  private static final int MOST_RELATIONS_NOTED = 13;

  private final Lines lines;
  private final GraphDraft draft;
  private final Fields fields;

  /** The names of the relations, by their numbers. */
  private final Map<String, String> relations = new LinkedHashMap<>();

  private Consumer<Words> section = this::refuseRow;
  private boolean hasVertices;
  private boolean inAttribute;
  private boolean inArcs;
  private long nodeCount;

  /** The nodes of the first mode, in a network of two. */
  private long firstMode;

  /** How many values of a matrix or partition have been read. */
  private long position;

  private PajekReader(Lines lines, GraphDraft draft) {
    this.lines = lines;
    this.draft = draft;
    fields = new Fields(lines, draft);
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    try (Lines lines = text.lines()) {
      PajekReader reader = new PajekReader(lines, draft);
      reader.readSections();
      if (reader.relations.size() > 1) {
        text.note(
            "The relations %s were merged into one graph; remove any that should not count.",
            quote(List.copyOf(reader.relations.values())));
      }
    }
    draft.preferLabels();
    draft.defaultWeightToOne();
    return draft;
  }

  private void readSections() throws IOException {
    for (String line = Fields.nextLine(lines, false);
        line != null;
        line = Fields.nextLine(lines, false)) {
      if (line.startsWith("*")) {
        startSection(line);
      } else {
        section.accept(new Words(inArcs ? withoutRelation(line) : line));
      }
    }
    fields.addIsolatedNodes();
  }

  /** A row such as "2: 3 1" belongs to relation 2, whatever its section's is. */
  private String withoutRelation(String line) {
    int colon = line.indexOf(':');
    if (colon < 0 || Numbers.whole(line.substring(0, colon).strip()) < 0) {
      return line;
    }
    addRelation(line.substring(0, colon).strip(), "");
    return line.substring(colon + 1);
  }

  private void addRelation(String number, String name) {
    if (relations.size() < MOST_RELATIONS_NOTED) {
      relations.merge(
          number, name.isEmpty() ? number : name, (old, next) -> name.isEmpty() ? old : next);
    }
  }

  private void startSection(String line) {
    Words words = new Words(line);
    String keyword = words.next();
    String kind = keyword.toLowerCase(Locale.ROOT);
    position = 0;
    boolean countsAttribute = inAttribute && kind.equals("*vertices");
    inAttribute = false;
    if (countsAttribute) {
      return;
    }
    boolean opens = kind.equals("*network") || kind.equals("*vertices");
    if (opens == hasVertices) {
      throw lines.error(
          "%s is out of place: a file holds one network, which starts with *Vertices",
          quote(keyword));
    }
    inArcs = kind.startsWith("*arcs") || kind.startsWith("*edges");
    int colon = line.indexOf(':');
    if (colon >= 0 && (inArcs || kind.equals("*matrix"))) {
      Words relation = new Words(line.substring(colon + 1));
      addRelation(relation.next(), relation.next());
    }
    section =
        switch (kind) {
          case "*network" -> this::refuseRow;
          case "*vertices" -> startVertices(words);
          case "*arcs", "*edges" -> row -> readEdge(row, kind.equals("*edges"));
          case "*arcslist", "*edgeslist" -> row -> readList(row, kind.equals("*edgeslist"));
          case "*matrix" -> this::readMatrixRow;
          case "*partition", "*vector" ->
              startAttribute(Lines.trim(line.substring(keyword.length())), kind);
          default -> throw lines.error("the section %s is not known; remove it", quote(keyword));
        };
  }

  private void refuseRow(Words unused) {
    throw lines.error("Pajek starts with *Vertices; mend the file, or pass another --format");
  }

  private Consumer<Words> startVertices(Words counts) {
    hasVertices = true;
    nodeCount = fields.declareNodes(counts.next());
    firstMode = Math.max(0, Numbers.whole(counts.next()));
    return this::readVertex;
  }

  private Consumer<Words> startAttribute(String title, String kind) {
    inAttribute = true;
    String name = title.isEmpty() ? kind.substring(1) : title.replace("\"", "");
    return row ->
        draft.nodes().set(fields.node(Long.toString(++position)), name, row.next(), lines.number());
  }

  /** A number and a label; then coordinates and a shape; then names and values in pairs. */
  private void readVertex(Words words) {
    int node = fields.node(words.next());
    draft.nodes().set(node, "label", words.next(), lines.number());
    String word = words.next();
    while (Numbers.isNumber(word) || SHAPES.contains(word)) {
      word = words.next();
    }
    for (; words.hasNext(); word = words.next()) {
      draft.nodes().set(node, word, words.next(), lines.number());
    }
  }

  private void readEdge(Words words, boolean undirected) {
    int entry = draft.add(fields.node(words.next()), fields.node(words.next()), undirected);
    String weight = words.next();
    // What starts with a letter is about drawing, and a bracket opens a span of time.
    if (!weight.isEmpty() && !Character.isLetter(weight.charAt(0)) && !weight.startsWith("[")) {
      fields.setWeight(entry, fields.number(weight));
    }
  }

  private void readList(Words words, boolean undirected) {
    int tail = fields.node(words.next());
    while (words.hasNext()) {
      draft.add(tail, fields.node(words.next()), undirected);
    }
  }

  private void readMatrixRow(Words words) {
    long width = Math.max(1, nodeCount - firstMode);
    for (; words.hasNext(); position++) {
      double weight = fields.number(words.next());
      if (weight != 0) {
        int tail = fields.node(Long.toString(position / width + 1));
        int head = fields.node(Long.toString(firstMode + position % width + 1));
        fields.setWeight(draft.add(tail, head, firstMode > 0), weight);
      }
    }
  }
}
