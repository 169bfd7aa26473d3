package dev.grapevine.api;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.sampling.Rng;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** A graph, and the values of a family's parameters, already checked against their limits. */
public final class Problem {
  private final Graph graph;
  private final Map<String, Object> values;
  private final String algorithm;
  private final Optional<Algorithm> addedAlgorithm;
  private final OptionalDouble targetRatio;
  private final OptionalDouble epsilon;
  private final double delta;
  private final long instanceSeed;
  private final int runs;
  private final Set<String> tables;

  private Problem(Builder builder) {
    graph = builder.graph;
    values = Map.copyOf(builder.values);
    algorithm = builder.algorithm;
    addedAlgorithm = builder.addedAlgorithm;
    targetRatio = builder.targetRatio;
    epsilon = builder.epsilon;
    delta = builder.delta;
    instanceSeed = builder.instanceSeed;
    runs = builder.runs;
    tables = builder.tables;
  }

  /** Starts a problem on a graph, with every default. */
  public static Builder on(Graph graph) {
    return new Builder(graph);
  }

  /** Starts a problem that is like this one. */
  public Builder toBuilder() {
    Builder builder = new Builder(graph);
    builder.values.putAll(values);
    builder.algorithm = algorithm;
    builder.addedAlgorithm = addedAlgorithm;
    builder.targetRatio = targetRatio;
    builder.epsilon = epsilon;
    builder.delta = delta;
    builder.instanceSeed = instanceSeed;
    builder.runs = runs;
    builder.tables = tables;
    return builder;
  }

  public Graph graph() {
    return graph;
  }

  /** Whether the user gave the parameter, as opposed to leaving its default. */
  public boolean has(Parameter<?> parameter) {
    return values.containsKey(parameter.name());
  }

  /** The parameter's value or its default, if it has either. */
  public <T> Optional<T> find(Parameter<T> parameter) {
    return Optional.ofNullable(values.get(parameter.name()))
        .map(parameter.type()::cast)
        .or(parameter::defaultValue);
  }

  /**
   * The parameter's value or its default.
   *
   * @throws InputException if it has neither
   */
  public <T> T get(Parameter<T> parameter) {
    return find(parameter)
        .orElseThrow(
            () ->
                InputException.invalid(
                    parameter, "--%s is required: %s", parameter.name(), parameter.help()));
  }

  /** The name of one of the family's algorithms, or of the {@link #addedAlgorithm}. */
  public String algorithm() {
    return algorithm;
  }

  /**
   * The chosen algorithm, if a plugin added it to the family.
   *
   * @since 1.1.0
   */
  public Optional<Algorithm> addedAlgorithm() {
    return addedAlgorithm;
  }

  /** The certified ratio at which to stop, if the user named one. */
  public OptionalDouble targetRatio() {
    return targetRatio;
  }

  /** The epsilon of a paper's stopping rule, if the user named one; never with a target ratio. */
  public OptionalDouble epsilon() {
    return epsilon;
  }

  /** The chance that any bound in any answer to this problem may be wrong. */
  public double delta() {
    return delta;
  }

  /** Randomness that defines the problem, such as random weights. Each name is its own stream. */
  public Rng instanceRng(String name) {
    return Rng.of(instanceSeed, "instance/" + name, 0);
  }

  /** How many simulations an evaluation plays. */
  public int runs() {
    return runs;
  }

  /** The {@link Solver#tables} that the user asked for. */
  public Set<String> tables() {
    return tables;
  }

  /** Collects a problem. It checks no limits: that is for whoever takes the user's input. */
  public static final class Builder {
    private final Graph graph;
    private final Map<String, Object> values = new HashMap<>();
    private String algorithm = "auto";
    private Optional<Algorithm> addedAlgorithm = Optional.empty();
    private OptionalDouble targetRatio = OptionalDouble.empty();
    private OptionalDouble epsilon = OptionalDouble.empty();
    private double delta;
    private long instanceSeed;
    private int runs = 10_000;
    private Set<String> tables = Set.of();

    private Builder(Graph graph) {
      this.graph = graph;
      delta = Math.min(1.0 / graph.nodeCount(), 0.01);
    }

    /** Sets a parameter to a value of its {@link Parameter#type}. */
    public Builder set(Parameter<?> parameter, Object value) {
      values.put(parameter.name(), parameter.type().cast(value));
      return this;
    }

    /** Leaves a parameter to its default. */
    public Builder unset(Parameter<?> parameter) {
      values.remove(parameter.name());
      return this;
    }

    /** Chooses an algorithm by name. Any other name than its own drops an added algorithm. */
    public Builder algorithm(String algorithm) {
      addedAlgorithm = this.algorithm.equals(algorithm) ? addedAlgorithm : Optional.empty();
      this.algorithm = algorithm;
      return this;
    }

    /**
     * Chooses an algorithm that a plugin adds to the family.
     *
     * @since 1.1.0
     */
    public Builder addedAlgorithm(Algorithm added) {
      algorithm = added.name();
      addedAlgorithm = Optional.of(added);
      return this;
    }

    public Builder targetRatio(double targetRatio) {
      this.targetRatio = OptionalDouble.of(targetRatio);
      return this;
    }

    public Builder epsilon(double epsilon) {
      this.epsilon = OptionalDouble.of(epsilon);
      return this;
    }

    public Builder delta(double delta) {
      this.delta = delta;
      return this;
    }

    public Builder instanceSeed(long instanceSeed) {
      this.instanceSeed = instanceSeed;
      return this;
    }

    public Builder runs(int runs) {
      this.runs = runs;
      return this;
    }

    public Builder tables(Set<String> tables) {
      this.tables = Set.copyOf(tables);
      return this;
    }

    public Problem build() {
      return new Problem(this);
    }
  }
}
