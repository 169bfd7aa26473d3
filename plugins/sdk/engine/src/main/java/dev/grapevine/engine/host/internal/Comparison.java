package dev.grapevine.engine.host.internal;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * The selections that an evaluated list is compared with, as a problem to solve. It knows a
 * family's constraints by the names that all families give them.
 */
final class Comparison {
  private static final double ROUNDING = 1e-9;

  private final Solver solver;
  private final List<Pick> list;
  private final Problem problem;
  private final OptionalDouble spent;

  /**
   * Takes the problem that was evaluated, with the parameters of a solve bound too.
   *
   * @throws InputException if it is not clear what to compare with
   */
  Comparison(Solver solver, Problem evaluated, Answer evaluation) {
    this.solver = solver;
    list = evaluation.selection();
    Double metric = evaluation.metrics().get("spent");
    OptionalDouble own = metric == null ? OptionalDouble.empty() : OptionalDouble.of(metric);
    if (solver instanceof Certifiable family) {
      problem = sized(family.toSolve(evaluated));
      spent = own.isPresent() ? own : family.spent(evaluated);
    } else {
      requireNoListInSolve(evaluated);
      problem = sized(evaluated);
      spent = own;
    }
  }

  /**
   * Checks what needs no graph.
   *
   * @throws InputException if the family has no way to bound a selection's size
   */
  static void requireSize(Family family) {
    if (find(family, "k", Integer.class).or(() -> find(family, "budget", Number.class)).isEmpty()) {
      throw refusal(
          "%s cannot be certified, as it has no parameter 'k' or 'budget'; drop --certify",
          family.name());
    }
  }

  static InputException refusal(String format, Object... values) {
    return new InputException(
        InputException.Reason.INVALID_PARAMETER,
        "certify",
        String.format(Locale.ROOT, format, values));
  }

  Problem problem() {
    return problem;
  }

  OptionalDouble spent() {
    return spent;
  }

  /** Whether the list is known to be among the selections. A family may have rules of its own. */
  boolean includesList() {
    return solver instanceof Certifiable
        && breaches().isEmpty()
        && (budget(problem).isEmpty() || spent.isPresent());
  }

  /** Says what the list is compared with, and why it is not among those selections. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    int k = value(problem, "k", Integer.class).orElse(list.size());
    String limit =
        budget(problem)
            .map(budget -> "within a budget of " + text(budget))
            .orElse("of " + count(k));
    boolean fewer = budget(problem).isEmpty() && list.size() < k;
    notes.add(
        "The list is compared with the best selection "
            + limit
            + (fewer ? ", and has only " + list.size() + "." : "."));
    for (String breach : breaches()) {
      notes.add("The list " + breach + ", so it is not feasible and may beat that selection.");
    }
    return notes;
  }

  private List<String> breaches() {
    List<String> breaches = new ArrayList<>();
    value(problem, "k", Integer.class)
        .filter(k -> budget(problem).isEmpty() && list.size() > k)
        .ifPresent(k -> breaches.add("has " + count(list.size()) + ", more than k = " + k));
    budget(problem)
        .filter(budget -> spent.orElse(0) > budget * (1 + ROUNDING))
        .ifPresent(budget -> breaches.add("costs " + text(spent.orElse(0)) + ", over the budget"));
    NodeSet listed = NodeSet.of(list.stream().mapToInt(Pick::node).toArray());
    int[] excluded = Arrays.stream(nodes("exclude")).filter(listed::contains).toArray();
    if (excluded.length > 0) {
      breaches.add("holds the excluded node " + names(excluded));
    }
    int[] absent = Arrays.stream(nodes("include")).filter(node -> !listed.contains(node)).toArray();
    if (absent.length > 0) {
      breaches.add("lacks the included node " + names(absent));
    }
    return breaches;
  }

  /** A goal is no limit, and costs are none without a budget, so the list's size takes over. */
  private Problem sized(Problem given) {
    Family family = solver.family();
    Problem.Builder sized =
        given.toBuilder().algorithm(family.algorithms().get(0).name()).tables(Set.of());
    family.parameters().stream().filter(one -> !one.isForSolve()).forEach(sized::unset);
    if (budget(given).isPresent()) {
      return sized.build();
    }
    Parameter<?> k =
        find(family, "k", Integer.class)
            .orElseThrow(() -> refusal("--certify needs a --budget to compare the list within"));
    List<String> alternatives = k.alternatives();
    for (Parameter<?> other : family.parameters()) {
      if (alternatives.contains(other.name())
          || (other.name().equals("costs") && alternatives.contains("budget"))) {
        sized.unset(other);
      }
    }
    if (given.has(k)) {
      return sized.build();
    }
    if (list.size() < Math.max(1, k.minimum()) || list.size() > k.maximum()) {
      throw refusal(
          "no solve chooses %s, as the list has; give --certify a -k", count(list.size()));
    }
    return sized.set(k, list.size()).build();
  }

  /** A solve would take such a list as given, and bound what further nodes can add to it. */
  private void requireNoListInSolve(Problem evaluated) {
    for (Parameter<?> parameter : solver.family().parameters()) {
      if (parameter.role().isPresent() && parameter.isForSolve() && evaluated.has(parameter)) {
        throw refusal(
            "%s cannot be certified, as its solves read --%s too and may have another objective;"
                + " drop --certify",
            solver.family().name(), parameter.name());
      }
    }
  }

  private Optional<Double> budget(Problem from) {
    return value(from, "budget", Number.class).map(Number::doubleValue);
  }

  private int[] nodes(String name) {
    return value(problem, name, NodeSet.class).orElse(NodeSet.EMPTY).toArray();
  }

  private <T> Optional<T> value(Problem from, String name, Class<T> type) {
    return find(solver.family(), name, type)
        .filter(from::has)
        .map(parameter -> type.cast(from.get(parameter)));
  }

  private static Optional<Parameter<?>> find(Family family, String name, Class<?> type) {
    return family.parameters().stream()
        .filter(one -> one.name().equals(name) && type.isAssignableFrom(one.type()))
        .findAny();
  }

  private String names(int[] nodes) {
    String first = "'" + problem.graph().names().name(nodes[0]) + "'";
    return nodes.length == 1 ? first : first + " and " + (nodes.length - 1) + " more";
  }

  private static String count(int nodes) {
    return String.format(Locale.ROOT, nodes == 1 ? "%,d node" : "%,d nodes", nodes);
  }

  private static String text(double value) {
    return new BigDecimal(value, new MathContext(10)).stripTrailingZeros().toPlainString();
  }
}
