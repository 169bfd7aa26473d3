package dev.grapevine.testkit;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.GroupTable;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.host.Execution;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A small problem, written with node names and parameter names. Each change returns a copy. */
public final class Instance {
  private final Graph graph;
  private final Map<String, Object> values;

  private Instance(Graph graph, Map<String, Object> values) {
    this.graph = graph;
    this.values = values;
  }

  /** A graph from lines of "tail head probability". */
  public static Instance of(String... arcs) {
    GraphBuilder builder = new GraphBuilder();
    for (String arc : arcs) {
      String[] fields = arc.split(" ", -1);
      builder.arc(fields[0], fields[1], Double.parseDouble(fields[2]));
    }
    return of(builder.build());
  }

  public static Instance of(Graph graph) {
    return new Instance(graph, Map.of());
  }

  /** A random graph on the nodes "0", "1" and so on, whose weights suit linear threshold too. */
  public static Instance random(long seed, int nodes, int arcs) {
    SplittableRandom random = new SplittableRandom(seed);
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, nodes).forEach(node -> builder.node(Integer.toString(node)));
    double[] room = new double[nodes];
    Arrays.fill(room, 1);
    for (int arc = 0; arc < arcs; arc++) {
      int head = random.nextInt(nodes);
      int tail = (head + 1 + random.nextInt(nodes - 1)) % nodes;
      double probability = room[head] * random.nextDouble(0.2, 0.8);
      room[head] -= probability;
      builder.arc(Integer.toString(tail), Integer.toString(head), probability);
    }
    return of(builder.build());
  }

  /**
   * Sets a parameter to a value of its type, or to a plainer form: any number; a list of node
   * names; a map from node to number; a map from group to node names, or to a list of numbers.
   */
  public Instance with(String parameter, Object value) {
    Map<String, Object> more = new LinkedHashMap<>(values);
    more.put(parameter, value);
    return new Instance(graph, more);
  }

  Instance without(String parameter) {
    Map<String, Object> fewer = new LinkedHashMap<>(values);
    fewer.remove(parameter);
    return new Instance(graph, fewer);
  }

  public Graph graph() {
    return graph;
  }

  /** The nodes with these names. */
  public NodeSet nodes(Collection<?> names) {
    return NodeSet.of(names.stream().mapToInt(this::node).toArray());
  }

  /** The names of the chosen nodes, in order. */
  public List<String> names(List<Pick> picks) {
    return picks.stream().map(pick -> graph.names().name(pick.node())).toList();
  }

  /** Starts the problem for a solver, with the family's default algorithm. */
  public Problem.Builder problem(Solver solver) {
    Family family = solver.family();
    Problem.Builder problem = Problem.on(graph).algorithm(family.algorithms().get(0).name());
    values.forEach(
        (name, value) -> {
          Parameter<?> parameter =
              family.parameters().stream()
                  .filter(declared -> declared.name().equals(name))
                  .findAny()
                  .orElseThrow(
                      () ->
                          new IllegalArgumentException(
                              family.name() + " has no parameter " + name));
          problem.set(
              parameter, parameter.type().isInstance(value) ? value : convert(parameter, value));
        });
    return problem;
  }

  /** Solves with the defaults. */
  public Answer solve(Solver solver) {
    return Execution.of(solver, problem(solver).build()).build().solve();
  }

  /** Solves with one of the family's algorithms. */
  public Answer solve(Solver solver, String algorithm) {
    return Execution.of(solver, problem(solver).algorithm(algorithm).build()).build().solve();
  }

  /** Evaluates a selection: each pick joins the node list that takes its role. */
  public Answer evaluate(Solver solver, List<Pick> picks) {
    Problem.Builder problem = problem(solver).delta(1e-6).runs(20_000);
    Problem given = problem.build();
    for (Parameter<?> parameter : solver.family().parameters()) {
      if (parameter.role().isPresent()) {
        NodeSet chosen =
            NodeSet.of(
                picks.stream()
                    .filter(pick -> pick.role().equals(parameter.role().get()))
                    .mapToInt(Pick::node)
                    .toArray());
        if (given.has(parameter)) {
          problem.set(parameter, chosen.union((NodeSet) given.get(parameter)));
        } else if (!chosen.isEmpty() || parameter.isRequired()) {
          problem.set(parameter, chosen);
        }
      }
    }
    return Execution.of(solver, problem.build()).threads(2).build().evaluate();
  }

  private Object convert(Parameter<?> parameter, Object value) {
    return switch (parameter.kind()) {
      case INTEGER -> ((Number) value).intValue();
      case NUMBER -> ((Number) value).doubleValue();
      case NODES -> nodes((Collection<?>) value);
      case NODE_TABLE -> {
        double[] column = new double[graph.nodeCount()];
        Arrays.fill(column, Double.NaN);
        ((Map<?, ?>) value)
            .forEach((name, number) -> column[node(name)] = ((Number) number).doubleValue());
        yield new NodeTable(column);
      }
      case GROUPS -> {
        Map<String, int[]> members = new TreeMap<>();
        ((Map<?, ?>) value)
            .forEach(
                (name, nodes) ->
                    members.put(name.toString(), nodes((Collection<?>) nodes).toArray()));
        yield new Groups(graph.nodeCount(), members);
      }
      case GROUP_TABLE ->
          new GroupTable(
              ((Map<?, ?>) value)
                  .entrySet().stream()
                      .map(
                          row ->
                              new GroupTable.Row(
                                  row.getKey().toString(),
                                  ((List<?>) row.getValue())
                                      .stream()
                                          .map(number -> ((Number) number).doubleValue())
                                          .toList()))
                      .sorted(Comparator.comparing(GroupTable.Row::group))
                      .toList());
      default ->
          throw new IllegalArgumentException(
              parameter.name() + " takes a " + parameter.type().getSimpleName());
    };
  }

  private int node(Object name) {
    int node = graph.names().find(name.toString());
    if (node < 0) {
      throw new IllegalArgumentException("the graph has no node " + name);
    }
    return node;
  }
}
