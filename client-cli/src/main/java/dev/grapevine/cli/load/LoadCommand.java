package dev.grapevine.cli.load;

import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.problem.SolvingOptions;
import dev.grapevine.cli.report.ReportOption;
import dev.grapevine.cli.result.Progress;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.ErrorReason;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Measures a running server. */
@Command(
    name = "load",
    header = "Measure a running server under many clients.",
    description =
        "Give a family with a solve's options, or a --scenario. Each request has a new random"
            + " seed, unless --random-seed fixes it.",
    preprocessor = FamilyCommand.AddFamily.class)
public final class LoadCommand extends FamilyCommand implements Runnable {
  private static final int MOST_CLIENTS = 4096;
  private static final double MOST_RATE = 100_000;

  @Option(
      names = "--clients",
      paramLabel = "N",
      order = 1,
      description = "How many, each with its own connection. Default: 8.")
  int clients = 8;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      order = 2,
      description = "How long to start requests for. Default: 30s.")
  Duration duration = Duration.ofSeconds(30);

  @Option(
      names = "--rate",
      paramLabel = "R",
      order = 3,
      description =
          "Start R requests a second, timed from when each is due. Default: each client sends"
              + " again as soon as it has an answer.")
  @Nullable Double rate;

  @Option(
      names = "--grace",
      paramLabel = "TIME",
      order = 4,
      description = "After the duration, how long until open requests fail. Default: 30s.")
  Duration grace = Duration.ofSeconds(30);

  @Option(
      names = "--scenario",
      paramLabel = "FILE",
      order = 5,
      description = "A mix of solves, one a line: [WEIGHT] FAMILY OPTIONS.")
  @Nullable Path scenarioFile;

  @Option(names = "--json", order = 500, description = "Print JSON.")
  boolean json;

  @Mixin final SolvingOptions solving = new SolvingOptions();
  @Mixin final ReportOption report = new ReportOption();
  @Mixin final Progress progress;
  @CommandLine.Spec @Nullable CommandSpec spec;

  LoadCommand(Session session) {
    super(session);
    this.progress = new Progress(session.terminal());
  }

  @Override
  public void run() {
    LoadTest.Plan plan = plan();
    GrapevineClient owner = session.connect(server);
    Scenario scenario = scenario();
    session.inputs().checkOutputs(report.plus(List.of()));
    scenario.entries().forEach(entry -> rehearse(owner, entry));

    Measurements measured;
    List<GrapevineClient> connections = new ArrayList<>();
    try {
      while (connections.size() < clients) {
        connections.add(session.openAnother(server));
        // The first call connects, which is not to be timed.
        connections.get(connections.size() - 1).listSolvers();
      }
      List<LoadTest.Caller> callers = connections.stream().map(c -> caller(c, owner)).toList();
      measured = LoadTest.run(plan, scenario, callers, progress);
    } finally {
      connections.forEach(GrapevineClient::close);
    }

    LoadSummary summary = new LoadSummary(plan, measured);
    if (json) {
      Json.print(session.terminal(), summary.toJson());
    } else {
      summary.print(session.terminal());
    }
    report.save(() -> summary.toPage(arguments()));
    if (measured.total.completed() == 0) {
      throw CommandException.failed(
          "no request completed; try fewer --clients, or a longer --grace");
    }
  }

  private LoadTest.Plan plan() {
    if (!server.isRemote()) {
      throw CommandException.badInput(
          "load needs --server HOST:PORT; 'grapevine serve' starts one");
    }
    if (clients < 1 || clients > MOST_CLIENTS) {
      throw CommandException.badInput("--clients must be from 1 to " + MOST_CLIENTS);
    }
    if (rate != null && !(rate > 0 && rate <= MOST_RATE)) {
      throw CommandException.badInput(
          "--rate must be above 0 and at most " + Text.exact(MOST_RATE));
    }
    return new LoadTest.Plan(
        clients, duration, rate == null ? OptionalDouble.empty() : OptionalDouble.of(rate), grace);
  }

  private Scenario scenario() {
    if (familyName().isPresent() == (scenarioFile != null)) {
      throw CommandException.badInput("give either a family or --scenario FILE");
    }
    if (scenarioFile == null) {
      return new Scenario(List.of(new Scenario.Entry(1, problem(), solving)));
    }
    return Scenario.read(
        scenarioFile, Objects.requireNonNull(spec).commandLine().getParseResult(), session);
  }

  /** Has the server load the graph, and refuse bad input, before the clock starts. */
  private void rehearse(GrapevineClient client, Scenario.Entry entry) {
    progress.say("checking " + entry.name());
    try {
      client.solve(entry.next(), firstAnswer -> false);
    } catch (GrapevineException e) {
      if (e.reason() != ErrorReason.ERROR_REASON_QUEUE_FULL) {
        throw e;
      }
    }
  }

  /** Only the client that sent the files can send them again, should they expire. */
  private static LoadTest.Caller caller(GrapevineClient own, GrapevineClient owner) {
    return (request, listener) -> {
      try {
        return own.solve(request, listener);
      } catch (GrapevineException e) {
        if (e.reason() != ErrorReason.ERROR_REASON_FILE_NOT_FOUND) {
          throw e;
        }
        return owner.solve(request, listener);
      }
    };
  }
}
