package dev.grapevine.cli.solve;

import dev.grapevine.cli.network.Chances;
import dev.grapevine.cli.network.Network;
import dev.grapevine.cli.network.Node;
import dev.grapevine.cli.report.Page;
import dev.grapevine.cli.report.Plot;
import dev.grapevine.cli.report.Plot.Dot;
import dev.grapevine.cli.report.Plot.Look;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.ReadGraphResponse.Arc;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The drawing of a network or of a part of it, colored by role and by the change in chance. */
final class NetworkPicture {
  /** Changes in percentage points. Three neighbors among them bound the shades. */
  private static final List<Double> STEPS =
      List.of(90.0, 70.0, 50.0, 30.0, 20.0, 10.0, 5.0, 2.0, 0.5);

  private static final List<Look> SHADES =
      List.of(Look.LARGE_CHANGE, Look.MEDIUM_CHANGE, Look.SMALL_CHANGE);

  /** With more lines than this, a drawing is a tangle. */
  private static final int MOST_LINES = 1000;

  private static final int KEPT_ARCS_PER_NODE = 2;

  private final GraphInfo graph;
  private final List<Node> nodes;
  private final List<Arc> arcs;
  private final Spread spread;
  private final boolean rumor;
  private final Map<String, Integer> places = new HashMap<>();
  private final List<Double> bounds;
  private final String firstRole;

  NetworkPicture(GraphInfo graph, Network.Piece part, Spread spread) {
    this.graph = graph;
    this.spread = spread;
    rumor = spread.isOfRumor();
    nodes = part.nodes();
    arcs = part.arcs();
    nodes.forEach(node -> places.put(node.id(), places.size()));
    firstRole =
        nodes.stream().filter(Node::isChosen).map(Node::role).max(String::compareTo).orElse("");
    // The darkest shade starts at the first step that a twentieth of the nodes reach.
    int first =
        IntStream.range(0, STEPS.size() - SHADES.size())
            .filter(step -> 20 * countReaching(STEPS.get(step)) >= nodes.size())
            .findFirst()
            .orElse(STEPS.size() - SHADES.size());
    bounds = STEPS.subList(first, first + SHADES.size());
  }

  void addTo(Page page) {
    boolean whole = nodes.size() == graph.getNodes();
    boolean thinned =
        links(arcs).size() > MOST_LINES && arcs.stream().anyMatch(arc -> arc.getProbability() > 0);
    boolean hasSources = nodes.stream().anyMatch(NetworkPicture::startsRumor);
    String centers = hasSources ? "the sources and the chosen nodes" : "the chosen nodes";
    String shown =
        whole
            ? "All " + Text.count(nodes.size(), "node") + "."
            : (Text.count(nodes.size()) + " of the " + Text.count(graph.getNodes(), "node"))
                + (": " + centers + (isCrowded() ? ", or those with the most arcs," : ","))
                + (spread.mostAtRisk().isEmpty() ? "" : " the nodes most at risk,")
                + " and the nodes that these are likeliest to reach.";
    page.plot(
        whole ? "The network" : "The network around " + centers,
        shown
            + (thinned ? " Only the two likeliest ways into each node are drawn." : "")
            + " Point at a node for its figures, drag to move, and scroll to zoom.",
        Plot.network(nodes.stream().map(this::dot).toList(), links(thinned ? likeliest() : arcs)));
  }

  /** Whether the nodes with a role fill all the room that a part has for them. */
  private boolean isCrowded() {
    return 3 * nodes.stream().filter(node -> !node.roles().isEmpty()).count() >= 2L * nodes.size();
  }

  private Dot dot(Node node) {
    List<String> details = new ArrayList<>(List.of(node.caption()));
    if (!node.roles().isEmpty()) {
      details.add(node.role());
    }
    node.chances()
        .filter(pair -> !node.roles().contains(Network.SOURCE))
        .map(
            pair ->
                Text.percent(pair.without()) + " without, " + Text.percent(pair.with()) + " with")
        .ifPresent(details::add);
    if (node.isChosen()) {
      Look look = node.role().equals(firstRole) ? Look.CHOSEN : Look.ALSO_CHOSEN;
      return new Dot(node.label(), look, "chosen: " + node.role(), details);
    }
    if (startsRumor(node)) {
      String legend = node.roles().contains(Network.SOURCE) ? "source" : "suspected source";
      return new Dot("", Look.SOURCE, legend + " of the rumor", details);
    }
    return node.roles().isEmpty()
        ? shaded(node, details)
        : new Dot("", Look.GIVEN, "given: " + node.role(), details);
  }

  private Dot shaded(Node node, List<String> details) {
    if (node.chances().isEmpty()) {
      return new Dot("", Look.PLAIN, "not chosen", details);
    }
    Chances.Pair chances = node.chances().get();
    // A node that keeps most of a high risk is a warning, whatever it has gained.
    if (rumor && chances.with() >= Math.max(Spread.AT_RISK, chances.without() / 2)) {
      return new Dot("", Look.AT_RISK, "risk stays at 25% or more", details);
    }
    for (int shade = 0; shade < SHADES.size(); shade++) {
      if (points(node) >= bounds.get(shade)) {
        return new Dot("", SHADES.get(shade), legend(shade), details);
      }
    }
    String least = Text.exact(bounds.get(SHADES.size() - 1));
    String legend =
        spread.startsFromNothing()
            ? "chance under " + least + "%"
            : "change under " + least + " points";
    return new Dot("", Look.PLAIN, legend, details);
  }

  private String legend(int shade) {
    String least = Text.exact(bounds.get(shade));
    String most = shade == 0 ? "" : "–" + Text.exact(bounds.get(shade - 1));
    if (spread.startsFromNothing()) {
      return "chance " + least + most + (shade == 0 ? "% or more" : "%");
    }
    return (rumor ? "risk falls " : "chance rises ")
        + least
        + (shade == 0 ? "+" : most)
        + " points";
  }

  private static boolean startsRumor(Node node) {
    return node.roles().contains(Network.SOURCE) || node.roles().contains(Network.SUSPECT);
  }

  private long countReaching(double points) {
    return nodes.stream().filter(node -> node.roles().isEmpty() && points(node) >= points).count();
  }

  /** How much the selection helps a node, in percentage points. */
  private double points(Node node) {
    return (rumor ? -100 : 100) * node.chances().map(Chances.Pair::change).orElse(0.0);
  }

  private List<Arc> likeliest() {
    Map<String, Integer> kept = new HashMap<>();
    List<Arc> likeliest = new ArrayList<>();
    for (Arc arc :
        arcs.stream().sorted(Comparator.comparingDouble(this::use).reversed()).toList()) {
      if (kept.merge(arc.getHead(), 1, Integer::sum) <= KEPT_ARCS_PER_NODE) {
        likeliest.add(arc);
      }
    }
    return likeliest;
  }

  /** Roughly how often an arc carries the message. */
  private double use(Arc arc) {
    Node tail = nodes.get(place(arc.getTail()));
    double reached = tail.chances().map(pair -> Math.max(pair.without(), pair.with())).orElse(0.5);
    return arc.getProbability() * (tail.roles().isEmpty() ? reached : 1);
  }

  /** Two opposite arcs are one line. */
  private List<List<Integer>> links(List<Arc> drawn) {
    Map<List<Integer>, List<Integer>> links = new LinkedHashMap<>();
    for (Arc arc : drawn) {
      int tail = place(arc.getTail());
      int head = place(arc.getHead());
      links.putIfAbsent(List.of(Math.min(tail, head), Math.max(tail, head)), List.of(tail, head));
    }
    return List.copyOf(links.values());
  }

  private int place(String id) {
    return Objects.requireNonNull(places.get(id));
  }
}
