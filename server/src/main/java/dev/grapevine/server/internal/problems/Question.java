package dev.grapevine.server.internal.problems;

import dev.grapevine.api.Problem;
import dev.grapevine.engine.host.internal.Certification;
import dev.grapevine.formats.table.TableReader;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.graphs.GraphLoader;
import dev.grapevine.server.internal.graphs.LoadedGraph;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.server.internal.memory.LeasedCache;
import dev.grapevine.server.internal.plugins.AddedAlgorithm;
import dev.grapevine.server.internal.plugins.InstalledFamily;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.SolveOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A solve or an evaluation that has passed every check that needs no graph. */
public final class Question {
  /** Beyond this a time limit is as good as none, and no sum overflows. */
  public static final Duration NO_LIMIT = Duration.ofDays(36_500);

  private final InstalledFamily family;
  private final dev.grapevine.v1.Problem problem;
  private final SolveOptions options;
  private final Purpose purpose;

  /** The runs of an evaluation, or 0 for the default. */
  private final int runs;

  private final Inputs inputs;
  private final Arguments arguments;

  private Question(
      PluginCatalog plugins,
      dev.grapevine.v1.Problem problem,
      SolveOptions options,
      Purpose purpose,
      int runs,
      Inputs inputs) {
    family = plugins.family(problem.getFamily());
    this.problem = problem;
    this.options = options;
    this.purpose = purpose;
    this.runs = runs;
    this.inputs = inputs;
    plugins.requireAlgorithm(family, algorithm());
    checkOptions();
    checkTables();
    if (certifies()) {
      Certification.check(family.family());
    }
    arguments = new Arguments(family, algorithm(), problem.getParametersMap(), purpose);
    GraphLoader.check(problem.getGraph(), inputs);
    arguments.files().forEach(inputs::source);
  }

  /**
   * Checks a solve.
   *
   * @throws Failure if it is wrong
   */
  public static Question toSolve(
      dev.grapevine.v1.Problem problem,
      SolveOptions options,
      PluginCatalog plugins,
      Inputs inputs) {
    return new Question(plugins, problem, options, Purpose.SOLVE, 0, inputs);
  }

  /**
   * Checks an evaluation.
   *
   * @throws Failure if it is wrong
   */
  public static Question toEvaluate(EvaluateRequest request, PluginCatalog plugins, Inputs inputs) {
    if (request.getRuns() < 0) {
      throw Failure.invalid("runs", "--runs must be positive, not %d", request.getRuns());
    }
    SolveOptions.Builder options =
        request.getCertify().toBuilder()
            .clearAlgorithm()
            .clearDelta()
            .setRandomSeed(request.getRandomSeed())
            .setThreads(request.getThreads());
    if (request.hasDelta()) {
      options.setDelta(request.getDelta());
    }
    return new Question(
        plugins,
        request.getProblem(),
        options.build(),
        request.hasCertify() ? Purpose.CERTIFY : Purpose.EVALUATE,
        request.getRuns(),
        inputs);
  }

  public InstalledFamily family() {
    return family;
  }

  public boolean isEvaluation() {
    return purpose != Purpose.SOLVE;
  }

  public boolean certifies() {
    return purpose == Purpose.CERTIFY;
  }

  public boolean drawsSamples() {
    return purpose != Purpose.EVALUATE;
  }

  public boolean namesRuns() {
    return runs > 0;
  }

  /** Whether a table that it asks for is missing from a result. */
  public boolean lacksTablesIn(Result result) {
    return !result.getTablesList().stream()
        .map(ResultTable::getName)
        .toList()
        .containsAll(tables());
  }

  public String algorithm() {
    return options.getAlgorithm().isEmpty()
        ? family.family().algorithms().get(0).name()
        : options.getAlgorithm();
  }

  /** Whose code answers it, as a message names that. */
  public String author() {
    return family.added(algorithm()).isPresent()
        ? "the algorithm '" + algorithm() + "'"
        : "the plugin of '" + family.name() + "'";
  }

  public long randomSeed() {
    return options.getRandomSeed();
  }

  /** The threads that it asks for, out of those that there are. */
  public int threads(int available) {
    return options.getThreads() == 0 ? available : Math.min(options.getThreads(), available);
  }

  public Optional<Duration> timeLimit() {
    if (!options.hasTimeLimit()) {
      return Optional.empty();
    }
    long seconds = Math.min(options.getTimeLimit().getSeconds(), NO_LIMIT.toSeconds());
    return Optional.of(Duration.ofSeconds(seconds, options.getTimeLimit().getNanos()));
  }

  /** The uploaded files that it needs, the graph's among them. */
  public List<File> uploads() {
    return Stream.concat(Stream.of(problem.getGraph().getFile()), arguments.files().stream())
        .filter(File::hasSha256)
        .toList();
  }

  /** Loads its graph. */
  public LeasedCache.Lease<LoadedGraph> load(GraphLoader loader, DoubleConsumer progress)
      throws IOException {
    return loader.load(problem.getGraph(), problem.getInstanceSeed(), inputs, progress);
  }

  /** Reads its lists and tables against the graph, on the request's account. */
  public Problem bind(
      LoadedGraph graph, Account account, Runnable checkpoint, Consumer<String> notes) {
    Problem.Builder builder =
        Problem.on(graph.graph()).algorithm(algorithm()).instanceSeed(problem.getInstanceSeed());
    family.added(algorithm()).map(AddedAlgorithm::algorithm).ifPresent(builder::addedAlgorithm);
    arguments.notes().forEach(notes);
    if (options.hasTargetRatio()) {
      builder.targetRatio(options.getTargetRatio());
    }
    if (options.hasEpsilon()) {
      builder.epsilon(options.getEpsilon());
    }
    if (options.hasDelta()) {
      builder.delta(options.getDelta());
    }
    if (namesRuns()) {
      builder.runs(runs);
    }
    builder.tables(tables());
    try (TableMeter meter = new TableMeter(account, checkpoint, graph.graph().nodeCount())) {
      arguments.bind(
          builder, new TableReader(graph.data(), notes), file -> meter.watch(inputs.source(file)));
    }
    return builder.build();
  }

  /** A plugin that declares no tables makes its own unasked, and must get none from the engine. */
  private Set<String> tables() {
    return problem.getTablesList().stream()
        .filter(family.solver().tables()::contains)
        .collect(Collectors.toSet());
  }

  private void checkTables() {
    List<String> known = family.solver().tables();
    for (String table : problem.getTablesList()) {
      if (!known.isEmpty() && !known.contains(table)) {
        throw Failure.invalid(
            "tables",
            "%s has no table %s; %s",
            family.name(),
            Wording.quote(table),
            Wording.suggest(table, known));
      }
    }
  }

  private void checkOptions() {
    if (options.hasTargetRatio() && options.getTargetRatio() != 1) {
      requireFraction("target-ratio", options.getTargetRatio(), "at most 1");
    }
    if (options.hasEpsilon()) {
      requireFraction("epsilon", options.getEpsilon(), "below 1");
    }
    if (options.hasDelta()) {
      requireFraction("delta", options.getDelta(), "below 1");
    }
    if (options.getThreads() < 0) {
      throw Failure.invalid("threads", "--threads must be positive, not %d", options.getThreads());
    }
    if (options.getTimeLimit().getSeconds() < 0 || options.getTimeLimit().getNanos() < 0) {
      throw Failure.invalid("time-limit", "--time-limit must not be negative");
    }
  }

  private static void requireFraction(String option, double value, String top) {
    if (!(value > 0 && value < 1)) {
      throw Failure.invalid(
          option, "--%s must be above 0 and %s, not %s", option, top, Wording.number(value));
    }
  }
}
