package dev.grapevine.api.parameter;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One input of a family. The server checks requests against it, and the command line turns it into
 * a flag. It is immutable: each refinement returns a copy.
 *
 * @param <T> the type of its value
 */
public final class Parameter<T> {
  /** What a parameter holds. */
  public enum Kind {
    INTEGER,
    NUMBER,
    RANGE,
    CHOICE,
    FLAG,
    TEXT,
    NODES,
    NODE_TABLE,
    GROUPS,
    GROUP_TABLE,
    ARC_COLUMN
  }

  private final String name;
  private final Kind kind;
  private final Class<T> type;
  private final String help;
  private List<String> choices = List.of();
  private List<String> columns = List.of();
  private List<String> alternatives = List.of();
  private Optional<T> defaultValue = Optional.empty();
  private Optional<String> role = Optional.empty();
  private double minimum = Double.NEGATIVE_INFINITY;
  private double maximum = Double.POSITIVE_INFINITY;
  private boolean required;
  private boolean disjoint;
  private boolean strict;
  private boolean forSolve = true;
  private boolean forEvaluate = true;

  private Parameter(String name, Kind kind, Class<T> type, String help) {
    if (!name.matches("[a-z][a-z0-9]*(-[a-z0-9]+)*")) {
      throw new IllegalArgumentException("parameter name '" + name + "' is not in kebab case");
    }
    this.name = name;
    this.kind = kind;
    this.type = type;
    this.help = help;
  }

  public static Parameter<Integer> integer(String name, String help) {
    return new Parameter<>(name, Kind.INTEGER, Integer.class, help);
  }

  public static Parameter<Double> number(String name, String help) {
    return new Parameter<>(name, Kind.NUMBER, Double.class, help);
  }

  public static Parameter<Range> range(String name, String help) {
    return new Parameter<>(name, Kind.RANGE, Range.class, help);
  }

  public static Parameter<String> choice(String name, String help, String... choices) {
    Parameter<String> choice = new Parameter<>(name, Kind.CHOICE, String.class, help);
    choice.choices = List.of(choices);
    return choice;
  }

  /** A switch that is off unless it is given. */
  public static Parameter<Boolean> flag(String name, String help) {
    return new Parameter<>(name, Kind.FLAG, Boolean.class, help).orElse(false);
  }

  public static Parameter<String> text(String name, String help) {
    return new Parameter<>(name, Kind.TEXT, String.class, help);
  }

  public static Parameter<NodeSet> nodes(String name, String help) {
    return new Parameter<>(name, Kind.NODES, NodeSet.class, help);
  }

  /** A table with a row of numbers, under these column names, for some or all nodes. */
  public static Parameter<NodeTable> nodeTable(String name, String help, String... columns) {
    Parameter<NodeTable> table = new Parameter<>(name, Kind.NODE_TABLE, NodeTable.class, help);
    table.columns = List.of(columns);
    return table;
  }

  public static Parameter<Groups> groups(String name, String help) {
    return new Parameter<>(name, Kind.GROUPS, Groups.class, help);
  }

  /** A table with a row of numbers, under these column names, for each named group. */
  public static Parameter<GroupTable> groupTable(String name, String help, String... columns) {
    Parameter<GroupTable> table = new Parameter<>(name, Kind.GROUP_TABLE, GroupTable.class, help);
    table.columns = List.of(columns);
    return table;
  }

  /**
   * A number on each arc, indexed as in {@link Graph#in}. Users name a column of the graph file. If
   * they do not, it is the first of {@code usualColumns} that the file has, if any: each is a name,
   * or a position from 1.
   */
  public static Parameter<float[]> arcColumn(String name, String help, String... usualColumns) {
    Parameter<float[]> column = new Parameter<>(name, Kind.ARC_COLUMN, float[].class, help);
    column.columns = List.of(usualColumns);
    return column;
  }

  /** Gives it a default. */
  public Parameter<T> orElse(T value) {
    return copy(copy -> copy.defaultValue = Optional.of(value));
  }

  /** Refuses requests that lack it, before their graph is loaded. */
  public Parameter<T> required() {
    return copy(copy -> copy.required = true);
  }

  /** Refuses solves that give none, or more than one, of it and these other parameters. */
  public Parameter<T> orInstead(String... others) {
    return copy(copy -> copy.alternatives = List.of(others));
  }

  /** Limits a number, the ends of a range, or the values of a table or column. */
  public Parameter<T> atLeast(double minimum) {
    return copy(copy -> copy.minimum = minimum);
  }

  /** Limits a number, the ends of a range, or the values of a table or column. */
  public Parameter<T> atMost(double maximum) {
    return copy(copy -> copy.maximum = maximum);
  }

  /** Refuses groups that share a node. */
  public Parameter<T> disjoint() {
    return copy(copy -> copy.disjoint = true);
  }

  /**
   * Refuses a table's rows for nodes that the graph lacks, which are otherwise skipped with a note.
   * It suits a table whose every row matters, such as one of a rumor's sources.
   */
  public Parameter<T> strict() {
    return copy(copy -> copy.strict = true);
  }

  /** Makes a node list take the rows of this role from any saved selection in the request. */
  public Parameter<T> withRole(String role) {
    return copy(copy -> copy.role = Optional.of(role));
  }

  /** Offers it to solves alone. Evaluations accept and ignore it, so one command line fits both. */
  public Parameter<T> solveOnly() {
    return copy(copy -> copy.forEvaluate = false);
  }

  /** Offers it to evaluations alone. */
  public Parameter<T> evaluateOnly() {
    return copy(copy -> copy.forSolve = false);
  }

  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  public Class<T> type() {
    return type;
  }

  public String help() {
    return help;
  }

  public List<String> choices() {
    return choices;
  }

  public List<String> columns() {
    return columns;
  }

  /** The names of the parameters that may take its place. */
  public List<String> alternatives() {
    return alternatives;
  }

  public Optional<T> defaultValue() {
    return defaultValue;
  }

  public Optional<String> role() {
    return role;
  }

  /** The least value allowed, or negative infinity. */
  public double minimum() {
    return minimum;
  }

  /** The largest value allowed, or infinity. */
  public double maximum() {
    return maximum;
  }

  public boolean isRequired() {
    return required;
  }

  public boolean isDisjoint() {
    return disjoint;
  }

  public boolean isStrict() {
    return strict;
  }

  public boolean isForSolve() {
    return forSolve;
  }

  public boolean isForEvaluate() {
    return forEvaluate;
  }

  private Parameter<T> copy(Consumer<Parameter<T>> change) {
    Parameter<T> copy = new Parameter<>(name, kind, type, help);
    copy.choices = choices;
    copy.columns = columns;
    copy.alternatives = alternatives;
    copy.defaultValue = defaultValue;
    copy.role = role;
    copy.minimum = minimum;
    copy.maximum = maximum;
    copy.required = required;
    copy.disjoint = disjoint;
    copy.strict = strict;
    copy.forSolve = forSolve;
    copy.forEvaluate = forEvaluate;
    change.accept(copy);
    return copy;
  }
}
