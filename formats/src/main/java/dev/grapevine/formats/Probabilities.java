package dev.grapevine.formats;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.graph.internal.Topology;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.text.Phrases;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A rule that puts a probability on each arc.
 *
 * @param low the constant, or the low end of a uniform draw
 * @param high the high end of a uniform draw
 */
public record Probabilities(Rule rule, double low, double high) {
  private static final String FIELD = "probability";
  private static final float[] THREE_LEVELS = {0.1f, 0.01f, 0.001f};

  /** The kinds of rule. */
  public enum Rule {
    /** The file's values if they look like probabilities, else {@link #WC}. */
    DEFAULT,
    /** Weighted cascade: 1 over the head's in-degree. */
    WC,
    CONSTANT,
    FILE,
    /** The file's weights over their sum into the head. */
    NORMALIZED,
    UNIFORM,
    TRIVALENCY
  }

  /** Reads the words of {@code --probability}. The empty text is the default rule. */
  public static Probabilities parse(String spec) {
    String words = spec.strip().toLowerCase(Locale.ROOT);
    return switch (words) {
      case "" -> of(Rule.DEFAULT);
      case "wc" -> of(Rule.WC);
      case "file" -> of(Rule.FILE);
      case "normalized" -> of(Rule.NORMALIZED);
      case "trivalency" -> of(Rule.TRIVALENCY);
      default ->
          words.startsWith("uniform")
              ? uniform(words, spec)
              : new Probabilities(Rule.CONSTANT, unit(words, spec), 0);
    };
  }

  /** Whether the instance seed matters. */
  public boolean isRandom() {
    return rule == Rule.UNIFORM || rule == Rule.TRIVALENCY;
  }

  /** The most memory that {@link #apply} allocates. */
  public long bytes(GraphData data) {
    long perArc =
        switch (rule) {
          case WC, CONSTANT -> 0;
          case DEFAULT ->
              weights(data).filter(w -> w.firstOutsideUnit().isEmpty()).isEmpty() ? 0 : 4;
          case FILE -> 4;
          case NORMALIZED, UNIFORM, TRIVALENCY -> 8;
        };
    return (4 + perArc) * data.topology().nodeCount() + perArc * data.topology().arcCount();
  }

  /**
   * The graph with these probabilities. It shares the arrays of the data.
   *
   * @param checkpoint runs now and then, and may throw to stop
   */
  public WeightedGraph apply(GraphData data, long instanceSeed, Runnable checkpoint) {
    return switch (rule) {
      case DEFAULT -> byDefault(data, checkpoint);
      case WC -> weightedCascade(data, List.of());
      case CONSTANT ->
          new WeightedGraph(
              data.topology().withProbability(data.names(), (float) low),
              Phrases.number(low),
              List.of());
      case FILE -> fromFile(data, checkpoint);
      case NORMALIZED -> withArcs(data, normalized(data, checkpoint), "normalized", checkpoint);
      case UNIFORM ->
          withArcs(
              data,
              drawn(data, instanceSeed, checkpoint),
              "uniform:" + Phrases.number(low) + "," + Phrases.number(high),
              checkpoint);
      case TRIVALENCY ->
          withArcs(data, drawn(data, instanceSeed, checkpoint), "trivalency", checkpoint);
    };
  }

  private static Probabilities of(Rule rule) {
    return new Probabilities(rule, 0, 0);
  }

  private static Probabilities uniform(String words, String spec) {
    String[] parts = words.split("[:,]", -1);
    if (parts.length != 3
        || !parts[0].equals("uniform")
        || unit(parts[1], spec) > unit(parts[2], spec)) {
      throw invalid(
          "--probability %s must be uniform:LO,HI with LO at most HI, such as uniform:0,0.1",
          quote(spec));
    }
    return new Probabilities(Rule.UNIFORM, unit(parts[1], spec), unit(parts[2], spec));
  }

  private static double unit(String number, String spec) {
    double value = Numbers.plain(number.strip());
    if (!(value >= 0 && value <= 1)) {
      throw invalid(
          "--probability %s must be wc, a number from 0 to 1, file, normalized, uniform:LO,HI"
              + " within 0 to 1, or trivalency",
          quote(spec));
    }
    return value;
  }

  private static WeightedGraph byDefault(GraphData data, Runnable checkpoint) {
    ArcColumn column = weights(data).orElse(null);
    if (column == null) {
      return weightedCascade(data, List.of());
    }
    String reason = column.firstOutsideUnit();
    if (reason.isEmpty()) {
      for (float value : column.values()) {
        if (value > 0 && value < 1) {
          return withArcs(data, column.values(), "file", checkpoint);
        }
      }
      reason = "every value is 0 or 1";
    }
    String note =
        format(
            "Column %s was not used for probabilities (%s), so they are 1 / in-degree;"
                + " --probability chooses another rule, such as normalized for counts.",
            quote(column.name()), reason);
    int idle = 0;
    for (float value : column.values()) {
      idle += value <= 0 ? 1 : 0;
    }
    if (idle == 0) {
      return weightedCascade(data, List.of(note));
    }
    // A survey lists every pair and gives most a 0, and a signed network has foes.
    String warning =
        format(
            "Arcs with 0 or less in column %s carry influence like any other: %,d of %,d. If they"
                + " are no ties, remove their rows.",
            quote(column.name()), idle, column.values().length);
    return weightedCascade(data, List.of(note, warning));
  }

  private static WeightedGraph weightedCascade(GraphData data, List<String> notes) {
    Topology topology = data.topology();
    float[] byHead = new float[topology.nodeCount()];
    for (int node = 0; node < byHead.length; node++) {
      byHead[node] = 1f / Math.max(1, topology.inDegree(node));
    }
    return new WeightedGraph(topology.withHeadProbabilities(data.names(), byHead), "wc", notes);
  }

  private static WeightedGraph fromFile(GraphData data, Runnable checkpoint) {
    ArcColumn column = requireWeights(data, "file");
    if (!column.firstOutsideUnit().isEmpty()) {
      throw badFile(
          data,
          "%s in column %s, which is not a probability from 0 to 1; mend it, or pass --probability"
              + " normalized or wc",
          column.firstOutsideUnit(),
          quote(column.name()));
    }
    return withArcs(data, column.values(), "file", checkpoint);
  }

  private static float[] normalized(GraphData data, Runnable checkpoint) {
    ArcColumn column = requireWeights(data, "normalized");
    float[] weights = column.values();
    float[] shares = new float[weights.length];
    int[] offsets = data.topology().inOffsets();
    data.topology()
        .forEachHead(
            checkpoint,
            head -> {
              double sum = 0;
              for (int arc = offsets[head]; arc < offsets[head + 1]; arc++) {
                if (!(weights[arc] >= 0 && Float.isFinite(weights[arc]))) {
                  throw badFile(
                      data,
                      "%s in column %s, but --probability normalized needs weights of 0 or more; mend it,"
                          + " or pass --probability wc",
                      Phrases.arcHas(data.topology(), data.names(), arc, weights[arc]),
                      quote(column.name()));
                }
                sum += weights[arc];
              }
              for (int arc = offsets[head]; arc < offsets[head + 1] && sum > 0; arc++) {
                shares[arc] = (float) (weights[arc] / sum);
              }
            });
    return shares;
  }

  private float[] drawn(GraphData data, long instanceSeed, Runnable checkpoint) {
    Rng rng = Rng.of(instanceSeed, "instance/probability", 0);
    float[] values = new float[data.topology().arcCount()];
    int[] offsets = data.topology().inOffsets();
    data.topology()
        .forEachHead(
            checkpoint,
            head -> {
              for (int arc = offsets[head]; arc < offsets[head + 1]; arc++) {
                values[arc] =
                    rule == Rule.UNIFORM
                        ? (float) (low + (high - low) * rng.nextDouble())
                        : THREE_LEVELS[rng.nextInt(THREE_LEVELS.length)];
              }
            });
    return values;
  }

  private static WeightedGraph withArcs(
      GraphData data, float[] byArc, String words, Runnable checkpoint) {
    return new WeightedGraph(
        data.topology().withArcProbabilities(data.names(), byArc, checkpoint), words, List.of());
  }

  private static Optional<ArcColumn> weights(GraphData data) {
    return data.arcColumns().stream().filter(ArcColumn::weight).findFirst();
  }

  private static ArcColumn requireWeights(GraphData data, String words) {
    return weights(data)
        .orElseThrow(
            () ->
                badFile(
                    data,
                    "--probability %s needs a column of weights, and none was found; name it with"
                        + " --columns TAIL,HEAD,WEIGHT, or pass --probability wc",
                    words));
  }

  private static InputException invalid(String message, Object... values) {
    return new InputException(
        InputException.Reason.INVALID_PARAMETER, FIELD, format(message, values));
  }

  private static InputException badFile(GraphData data, String message, Object... values) {
    return new InputException(
        InputException.Reason.INVALID_FILE,
        FIELD,
        Phrases.visible(data.reading().file()) + ": " + format(message, values));
  }
}
