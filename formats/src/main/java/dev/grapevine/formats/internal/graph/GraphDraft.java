package dev.grapevine.formats.internal.graph;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.engine.graph.internal.ArcList;
import dev.grapevine.engine.graph.internal.ArcSorter;
import dev.grapevine.engine.graph.internal.NameTable;
import dev.grapevine.engine.graph.internal.Topology;
import dev.grapevine.formats.ArcColumn;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.ReadOptions;
import dev.grapevine.formats.Reading;
import dev.grapevine.formats.Repeats;
import dev.grapevine.formats.internal.columns.ColumnName;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A graph that is being read. It applies the user's options, the limits and the memory budget. */
public final class GraphDraft {
  private static final int ENTRIES_PER_CHECK = 1 << 14;

  /** Dropping this part of the rows earns a note. */
  private static final double NOTICEABLE = 0.05;

  private final Text text;
  private final ReadOptions options;
  private final Progress progress;
  private final ArcList arcs = new ArcList();
  private final NodeDraft nodes;
  private final Map<String, ColumnDraft> columns = new LinkedHashMap<>();
  private final boolean keepsEdges;
  private final boolean makesEdges;
  private final boolean sums;
  private boolean reverses;
  private List<String> ends = List.of("source", "target");
  private @Nullable String weight;

  /** What earlier drafts take, which their reader may hold until it is done. */
  private long discardedBytes;

  private int nextCheck;
  private boolean weightSettled;
  private boolean listedBothWays;
  private boolean namedByLabel;

  public GraphDraft(Text text, ReadOptions options, Progress progress) {
    this.text = text;
    this.options = options;
    this.progress = progress;
    keepsEdges = options.directed().isEmpty();
    makesEdges = !options.directed().orElse(true);
    sums = options.repeats() == Repeats.SUM;
    reverses = options.reverse();
    nodes = new NodeDraft(text, this::reserve);
    int named = options.columns().size();
    if (named == 1 || named > 3) {
      throw text.origin()
          .badOption(
              "columns", String.join(",", options.columns()), "TAIL,HEAD or TAIL,HEAD,WEIGHT");
    }
    weight = named == 3 ? options.columns().get(2) : null;
  }

  /** An empty draft of the same file. */
  public GraphDraft fresh() {
    GraphDraft fresh = new GraphDraft(text, options, progress);
    fresh.discardedBytes = readingBytes();
    return fresh;
  }

  public ReadOptions options() {
    return options;
  }

  public NodeDraft nodes() {
    return nodes;
  }

  /** How many entries there are, which is also the number of the next. */
  public int entries() {
    return arcs.size();
  }

  /** Adds an entry: an arc, or what the file says is an undirected edge. Returns its number. */
  public int add(int tail, int head, boolean undirected) {
    arcs.add(reverses ? head : tail, reverses ? tail : head, isBothWays(undirected));
    checkGrowth();
    return arcs.size() - 1;
  }

  /** Adds entries from pairs of a tail and a head. */
  public void addAll(int[] pairs, int count, boolean undirected) {
    boolean bothWays = isBothWays(undirected);
    int tail = reverses ? 1 : 0;
    for (int index = 0; index < count; index++) {
      arcs.add(pairs[2 * index + tail], pairs[2 * index + 1 - tail], bothWays);
    }
    if (arcs.size() >= nextCheck) {
      // Plain rows are alike throughout a file, so its start tells what its end will need.
      progress.forecast(peakArcBytes());
    }
    checkGrowth();
  }

  /** Refuses a number of arcs that is past the limit. */
  public void requireRoom(long arcCount, long line) {
    if (arcCount > Limits.ARCS) {
      throw text.origin()
          .errorAt(line, "%,d arcs are past the limit of %,d", arcCount, Limits.ARCS);
    }
  }

  /** Says that the graph is undirected, although each edge comes as two arcs. */
  public void markListedBothWays() {
    listedBothWays = true;
  }

  /** Says that the format's ids are mere numbers, and that labels, where it has them, are names. */
  public void preferLabels() {
    namedByLabel = true;
  }

  /**
   * Says that the reader has applied {@code --reverse} itself, so entries are taken as they come.
   */
  public void markOriented() {
    reverses = false;
  }

  public void nameEnds(String tail, String head) {
    ends = List.of(tail, head);
  }

  /** Says which column holds the weights, if any. Otherwise the columns' names decide. */
  public void settleWeight(@Nullable String name) {
    weight = name;
    weightSettled = true;
  }

  /** Tells the user that none of these columns was taken as the weight. */
  public static void noteNoWeight(Text text, List<String> names) {
    text.note(
        "None of the numbers on the arcs (%s) was taken as the weight, which a time or an id never is;"
            + " --columns TAIL,HEAD,WEIGHT names one.",
        quote(names));
  }

  /** The column of this name, which is added if it is new and there is room. */
  public @Nullable ColumnDraft column(String name, int position) {
    ColumnDraft column = columns.get(name);
    if (column == null) {
      if (columns.size() >= Limits.ARC_COLUMNS && !mayBeWeight(name)) {
        text.note("Only the first %d columns of numbers were kept.", Limits.ARC_COLUMNS);
        return null;
      }
      column = new ColumnDraft(name, position);
      columns.put(name, column);
    }
    return column;
  }

  /** Gives an entry a named value, unless the value is no number. */
  public void set(int entry, String name, String value, long line) {
    set(entry, name, Numbers.programmatic(value), line);
  }

  /** Gives an entry a named number, unless it is NaN. */
  public void set(int entry, String name, double number, long line) {
    ColumnDraft column = Double.isNaN(number) ? null : column(name, columns.size() + 3);
    if (column != null) {
      column.set(entry, number, line);
    }
  }

  /** Gives the arcs that lack a named value this one, if the value is a number. */
  public void setDefault(String name, String value) {
    double number = Numbers.programmatic(value);
    ColumnDraft column = Double.isNaN(number) ? null : column(name, columns.size() + 3);
    if (column != null) {
      column.setDefault(number);
    }
  }

  /** Gives the arcs that lack a weight the weight 1, if any arc has one. */
  public void defaultWeightToOne() {
    if (columns.containsKey("weight")) {
      setDefault("weight", "1");
    }
  }

  /** Sorts the arcs and numbers the nodes. The draft cannot be used afterwards. */
  public GraphData finish(Format format) {
    requireRoom(arcs.arcCount(), 0);
    reserve();
    nodes.close();
    ColumnDraft given = weights();
    ColumnDraft weights = given == null && sums ? addCounts() : given;
    ArcSorter.Merging merging =
        new ArcSorter.Merging(makesEdges, sums && weights != null ? weights::addend : null);
    ArcSorter.Sorted sorted =
        ArcSorter.hubsFirst(arcs, nodes.count(), !columns.isEmpty(), merging, progress::sorted);
    Topology topology = sorted.topology();
    if (topology.arcCount() == 0) {
      throw text.origin()
          .error(
              "the graph is empty: it has no arcs%s; is this the right file?",
              sorted.loops() > 0 ? " but self-loops" : "");
    }
    List<NodeAttribute> attributes = nodes.attributes(sorted.order());
    NameTable names = nodes.names(sorted.order());
    names = namedByLabel ? Labels.promote(names, attributes, text) : names;
    List<ArcColumn> arcColumns = new ArrayList<>();
    for (ColumnDraft column : columns.values()) {
      arcColumns.add(
          column == weights ? 0 : arcColumns.size(),
          column.finish(sorted, names, column == weights));
    }
    boolean directed = !arcs.isUndirected() && !(listedBothWays && keepsEdges);
    if (directed && keepsEdges && !hasArcBothWays(topology)) {
      text.note("No arc has its reverse; if the graph is undirected, pass --undirected.");
    }
    if (sums) {
      noteSums(sorted, given);
    }
    noteDropped(sorted);
    List<String> read =
        Stream.concat(
                Stream.of(ends.get(reverses ? 1 : 0), ends.get(reverses ? 0 : 1)),
                arcColumns.stream().map(ArcColumn::name))
            .toList();
    Reading reading =
        new Reading(
            text.origin().file(),
            format.label(),
            directed,
            read,
            sorted.loops(),
            sums ? 0 : sorted.repeats(),
            text.notes());
    progress.sorted(1);
    return new GraphData(topology, names, arcColumns, attributes, reading);
  }

  /** A column with no values, in which every entry therefore counts 1. */
  private ColumnDraft addCounts() {
    String name = "count";
    while (columns.containsKey(name)) {
      name = "row " + name;
    }
    ColumnDraft counts = new ColumnDraft(name, 0);
    columns.put(name, counts);
    return counts;
  }

  private void noteSums(ArcSorter.Sorted sorted, @Nullable ColumnDraft weights) {
    text.note(
        "An arc's weight is %s; %,d of %,d rows were repeats.",
        weights == null
            ? "the number of its rows"
            : "the sum of column " + quote(weights.name()) + " over its rows",
        sorted.repeats(),
        arcs.size());
  }

  private void noteDropped(ArcSorter.Sorted sorted) {
    // An edge that is listed once from each end loses nothing.
    int repeats = sums ? 0 : sorted.repeats() - sorted.reversals();
    if (repeats + sorted.loops() < NOTICEABLE * arcs.size()) {
      return;
    }
    if (repeats > 0) {
      text.note(
          "Rows that repeat an arc were dropped: %,d of %,d. To weigh each arc by all of its rows,"
              + " pass --repeats sum --probability normalized.",
          repeats, arcs.size());
    }
    if (sorted.loops() > repeats || sorted.loops() >= NOTICEABLE * arcs.size()) {
      text.note(
          "Rows from a node to itself were dropped: %,d of %,d.", sorted.loops(), arcs.size());
    }
  }

  private boolean isBothWays(boolean undirected) {
    return makesEdges || (undirected && keepsEdges);
  }

  private void checkGrowth() {
    if (arcs.size() >= nextCheck) {
      nextCheck = arcs.size() + ENTRIES_PER_CHECK;
      requireRoom(arcs.arcCount(), 0);
      reserve();
    }
  }

  private boolean mayBeWeight(String name) {
    return columns.size() < 2 * Limits.ARC_COLUMNS
        && (weight == null
            ? Vocabulary.weightAmong(List.of(name)) == 0
            : Columns.key(weight).equals(Columns.key(name)));
  }

  private @Nullable ColumnDraft weights() {
    List<String> names = List.copyOf(columns.keySet());
    int found = weight == null ? -1 : Columns.indexOf(names, weight);
    if (weight != null && found < 0) {
      throw text.origin()
          .error(
              "--columns names the weight %s, but the numbers on the arcs are %s",
              quote(weight), names.isEmpty() ? "none" : quote(names));
    }
    if (weight == null && !weightSettled) {
      found = Vocabulary.weightAmong(names);
      found =
          found < 0 && names.size() == 1 && ColumnName.of(names.get(0)).mayBeWeight() ? 0 : found;
      if (found < 0 && !names.isEmpty() && options.columns().isEmpty()) {
        noteNoWeight(text, names);
      }
    }
    return found < 0 ? null : columns.get(names.get(found));
  }

  /** The index of ids is freed before the sorting begins, so the peak is in one or the other. */
  private void reserve() {

    long sorting =
        peakArcBytes() + (long) ArcSorter.BYTES_PER_NODE * nodes.count() + nodes.closedBytes();
    progress.reserve(Math.max(readingBytes(), sorting));
  }

  private long readingBytes() {
    return discardedBytes + arcs.bytes() + columnBytes() + nodes.peakBytes();
  }

  private long peakArcBytes() {
    long sumBytes = sums ? 8 * arcs.arcCount() : 0;
    return ArcSorter.peakArcBytes(arcs, sums || !columns.isEmpty()) + columnBytes() + sumBytes;
  }

  private long columnBytes() {
    return 4 * arcs.arcCount() * columns.size();
  }

  /** Merges each node's two sorted lists, until they share a neighbor. */
  private static boolean hasArcBothWays(Topology topology) {
    for (int node = 0; node < topology.nodeCount(); node++) {
      int in = topology.inOffsets()[node];
      int out = topology.outOffsets()[node];
      while (in < topology.inOffsets()[node + 1] && out < topology.outOffsets()[node + 1]) {
        int difference =
            topology.inNeighbors().applyAsInt(in) - topology.outNeighbors().applyAsInt(out);
        if (difference == 0) {
          return true;
        }
        in += difference < 0 ? 1 : 0;
        out += difference > 0 ? 1 : 0;
      }
    }
    return false;
  }
}
