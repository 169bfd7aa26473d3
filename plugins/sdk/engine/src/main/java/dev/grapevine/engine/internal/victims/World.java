package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.KeyedWorlds;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The live arcs of one sample, drawn on demand and never twice. One thread reuses it.
 *
 * <p>A key of 64 random bits and the forced arcs fix the whole world, so searches may look at it in
 * any order and from either end, and a stored key stands in for a stored subgraph. Nodes get
 * <em>places</em>, numbered from 0 as they are met. So the cost of a world, and of all that a
 * family keeps by place, follows what was looked at and not the size of the graph.
 */
public final class World {
  /** Ends a list of arcs, and is the place of a node that was not met. */
  public static final int NONE = -1;

  /** A graph with more arcs is far larger than the processor's cache. */
  private static final int CACHED_ARCS = 1 << 22;

  private static final int SOURCE = 1;
  private static final int IN_DRAWN = 2;
  private static final int OUT_DRAWN = 4;
  private static final int SMALLEST_TABLE_BITS = 8;

  /** A table by node needs no probing, which is worth clearing this many times the entries. */
  private static final int BY_NODE_FACTOR = 8;

  /** A table that is emptier than one in this many is cleared entry by entry. */
  private static final int SPARSE = 32;

  private static final int DRAWS_PER_CHECKPOINT = 1 << 10;

  private final Graph graph;
  private final Adjacency in;
  private final Rumor rumor;
  private final KeyedWorlds coins;
  private final Rng tailCoins = Rng.of(0, "tail", 0);
  private final IntArrayList live = new IntArrayList();
  private final IntArrayList upcoming = new IntArrayList();
  private Runnable checkpoint = () -> {};
  private @Nullable Triggering byTail;
  private NodeSet leftOut = NodeSet.EMPTY;
  private long key;
  private long arcKey;
  private long work;
  private int draws;

  /** Keeps the compiler from dropping the reads of {@link #prefetch}. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  /** One more than each place: an open hash table, or in a large world an array by node. */
  private int[] table = new int[1 << SMALLEST_TABLE_BITS];

  private boolean isByNode;
  private int tableBits = SMALLEST_TABLE_BITS;
  private int size;
  private int[] node = new int[64];
  private int[] flags = new int[64];
  private int[] firstIn = new int[64];
  private int[] firstOut = new int[64];

  private int arcCount;
  private int[] tail = new int[64];
  private int[] head = new int[64];
  private int[] position = new int[64];
  private int[] nextIn = new int[64];
  private int[] nextOut = new int[64];

  public World(Graph graph, Rumor rumor) {
    this.graph = graph;
    this.rumor = rumor;
    in = graph.in();
    coins = new KeyedWorlds(graph, rumor.diffusion());
  }

  /** Names what a long search calls now and then. */
  public void checkWith(Runnable checkpoint) {
    this.checkpoint = checkpoint;
  }

  /** Names nodes that cannot matter. {@link #drawIn} drops the arcs from them. */
  public void leaveOut(NodeSet nodes) {
    leftOut = nodes;
  }

  /** Starts a world in which each node draws the arcs into it. */
  public void start(long key) {
    if (size < tableSize() / SPARSE) {
      // Backwards, so that no place is cut off from its slot by the removal of an earlier one.
      for (int place = size - 1; place >= 0; place--) {
        table[slot(node[place])] = 0;
      }
    } else {
      Arrays.fill(table, 0, tableSize(), 0);
    }
    tableBits = SMALLEST_TABLE_BITS;
    isByNode = false;
    size = 0;
    arcCount = 0;
    byTail = null;
    this.key = key;
    arcKey = Rng.hash(key, -1);
  }

  /**
   * Starts a world of independent cascade in which each node draws the arcs out of it. That is far
   * cheaper for a whole cascade, but allows no {@link #drawIn}.
   */
  public void startForwards(long key) {
    start(key);
    byTail = rumor.diffusion().outOf(graph).orElseThrow();
  }

  public Graph graph() {
    return graph;
  }

  public Rumor rumor() {
    return rumor;
  }

  public long key() {
    return key;
  }

  /** About how many reads of the graph all worlds so far took. It stands in for a clock. */
  public long work() {
    return work;
  }

  /** How many nodes were met. */
  public int size() {
    return size;
  }

  /** How many live arcs were drawn. They are numbered from 0. */
  public int arcCount() {
    return arcCount;
  }

  public int node(int place) {
    return node[place];
  }

  /** The place of a node, or {@link #NONE}. */
  public int find(int graphNode) {
    return table[slot(graphNode)] - 1;
  }

  /** The place of a node, which is the next free one if it was not met before. */
  public int place(int graphNode) {
    int slot = slot(graphNode);
    if (table[slot] != 0) {
      return table[slot] - 1;
    }
    if (size == node.length) {
      growPlaces();
    }
    node[size] = graphNode;
    flags[size] = rumor.startsAt(graphNode, key) ? SOURCE | IN_DRAWN : 0;
    firstIn[size] = NONE;
    firstOut[size] = NONE;

    table[slot] = ++size;
    if (!isByNode && size > 1 << (tableBits - 2)) {
      growTable();
    }
    return size - 1;
  }

  /** A source keeps the rumor whatever reaches it, so it has no arcs in. */
  public boolean isSource(int place) {
    return (flags[place] & SOURCE) != 0;
  }

  public boolean hasDrawnIn(int place) {
    return (flags[place] & IN_DRAWN) != 0;
  }

  /** Draws the live arcs into a place unless that was done, and returns the first. */
  public int drawIn(int place) {
    if ((flags[place] & IN_DRAWN) == 0) {
      coins.liveArcs(key, node[place], live);
      addLiveArcsInto(place);
    }
    return firstIn[place];
  }

  /** Draws the live arcs out of a place unless that was done, and returns the first. */
  public int drawOut(int place) {
    if ((flags[place] & OUT_DRAWN) == 0) {
      flags[place] |= OUT_DRAWN;
      if (byTail == null) {
        askHeads(node[place]);
      } else {
        drawByTail(byTail, place);
      }
    }
    return firstOut[place];
  }

  /** The first of the arcs into a place that were drawn so far. */
  public int firstIn(int place) {
    return firstIn[place];
  }

  /** The first of the arcs out of a place that were drawn so far. */
  public int firstOut(int place) {
    return firstOut[place];
  }

  public int nextIn(int arc) {
    return nextIn[arc];
  }

  public int nextOut(int arc) {
    return nextOut[arc];
  }

  public int tail(int arc) {
    return tail[arc];
  }

  public int head(int arc) {
    return head[arc];
  }

  /**
   * The arc's position in {@link Graph#in}, or after {@link #startForwards} in {@link Graph#out}.
   */
  public int position(int arc) {
    return position[arc];
  }

  /** The arc's position in {@link Graph#in}, which takes a search after {@link #startForwards}. */
  public int positionIn(int arc) {
    return byTail == null ? position[arc] : in.find(node[head[arc]], node[tail[arc]]);
  }

  /** Random bits of an arc's own, for what else it carries, such as a delay. */
  public long bits(int arc) {
    return Rng.hash(arcKey, position[arc]);
  }

  /**
   * Reads what {@link #drawIn} will need for some places. Where the graph is far larger than the
   * processor's cache, the misses then overlap in place of following one another.
   */
  void prefetch(IntArrayList places, int from, int to) {
    if (graph.arcCount() < CACHED_ARCS) {
      return;
    }
    upcoming.clear();
    for (int i = from; i < to; i++) {
      prefetched += in.begin(node[places.getInt(i)]);
    }
    for (int i = from; i < to; i++) {
      coins.liveArcs(key, node[places.getInt(i)], live);
      upcoming.addElements(upcoming.size(), live.elements(), 0, live.size());
    }
    for (int i = 0; i < upcoming.size(); i++) {
      prefetched += in.neighbor(upcoming.getInt(i));
    }
  }

  /** Conditions the world on a place being a source, before its arcs are drawn. */
  void forceSource(int place) {
    flags[place] |= SOURCE | IN_DRAWN;
  }

  /** Conditions the world on an arc being live, before the arcs into its head are drawn. */
  void forceLive(int from, int to) {
    int forced = in.find(node[to], node[from]);
    live.clear();
    // Under linear threshold it is the one live arc; under independent cascade the others are free.
    if (rumor.diffusion() == Diffusion.IC) {
      coins.liveArcs(key, node[to], live);
    }
    if (!live.contains(forced)) {
      live.add(forced);
    }
    addLiveArcsInto(to);
  }

  private void addLiveArcsInto(int place) {
    flags[place] |= IN_DRAWN;
    count(1 + live.size());
    // In the graph's order, so that no search can tell a forced arc from the others.
    if (live.size() > 1) {
      IntArrays.quickSort(live.elements(), 0, live.size());
    }
    for (int i = 0; i < live.size(); i++) {
      int from = in.neighbor(live.getInt(i));
      if (!leftOut.contains(from)) {
        addArc(place(from), place, live.getInt(i));
      }
    }
  }

  /** Most heads have no live arc from here, and get no place. */
  private void askHeads(int from) {
    Adjacency out = graph.out();
    count(out.degree(from) / 2);
    for (int arc = out.begin(from), end = out.end(from); arc < end; arc++) {
      coins.liveArcs(key, out.neighbor(arc), live);
      boolean isLive = false;
      for (int i = 0; i < live.size(); i++) {
        isLive |= in.neighbor(live.getInt(i)) == from;
      }
      if (isLive) {
        drawIn(place(out.neighbor(arc)));
      }
    }
  }

  private void drawByTail(Triggering triggering, int place) {
    live.clear();
    tailCoins.restartAt(Rng.hash(key, node[place]));
    triggering.drawLive(node[place], tailCoins, live);
    count(1 + live.size() + graph.out().degree(node[place]) / 8);
    for (int i = 0; i < live.size(); i++) {
      int to = place(graph.out().neighbor(live.getInt(i)));
      if (!isSource(to)) {
        addArc(place, to, live.getInt(i));
      }
    }
  }

  private void addArc(int from, int to, int graphArc) {
    if (arcCount == tail.length) {
      growArcs();
    }
    tail[arcCount] = from;
    head[arcCount] = to;
    position[arcCount] = graphArc;
    nextIn[arcCount] = firstIn[to];
    nextOut[arcCount] = firstOut[from];
    firstIn[to] = arcCount;
    firstOut[from] = arcCount++;
  }

  private void count(int reads) {
    work += reads;
    if (++draws % DRAWS_PER_CHECKPOINT == 0) {
      checkpoint.run();
    }
  }

  private int tableSize() {
    return isByNode ? graph.nodeCount() : 1 << tableBits;
  }

  private int slot(int graphNode) {
    if (isByNode) {
      return graphNode;
    }
    int slot = (graphNode * 0x9e3779b9) >>> -tableBits;
    while (table[slot] != 0 && node[table[slot] - 1] != graphNode) {
      slot = (slot + 1) & ((1 << tableBits) - 1);
    }
    return slot;
  }

  private void growTable() {
    Arrays.fill(table, 0, 1 << tableBits, 0);
    tableBits += size < 1 << 16 ? 2 : 1;
    isByNode = graph.nodeCount() <= (long) BY_NODE_FACTOR << tableBits;
    table = table.length >= tableSize() ? table : new int[tableSize()];
    for (int place = 0; place < size; place++) {
      table[slot(node[place])] = place + 1;
    }
  }

  private void growPlaces() {
    node = IntArrays.grow(node, size + 1);
    flags = Arrays.copyOf(flags, node.length);
    firstIn = Arrays.copyOf(firstIn, node.length);
    firstOut = Arrays.copyOf(firstOut, node.length);
  }

  private void growArcs() {
    tail = IntArrays.grow(tail, arcCount + 1);
    head = Arrays.copyOf(head, tail.length);
    position = Arrays.copyOf(position, tail.length);
    nextIn = Arrays.copyOf(nextIn, tail.length);
    nextOut = Arrays.copyOf(nextOut, tail.length);
  }
}
