package dev.grapevine.cli;

import static dev.grapevine.v1.ParameterKind.PARAMETER_KIND_FLAG;
import static dev.grapevine.v1.ParameterKind.PARAMETER_KIND_NODES;
import static dev.grapevine.v1.ParameterKind.PARAMETER_KIND_NUMBER;
import static dev.grapevine.v1.ParameterKind.PARAMETER_KIND_TEXT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.grapevine.cli.compare.CompareCommand;
import dev.grapevine.cli.load.LoadCommand;
import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.session.CtrlC;
import dev.grapevine.cli.session.ServerOptions;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.solve.EvaluateCommand;
import dev.grapevine.cli.solve.SolveCommand;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.client.FakeServer;
import dev.grapevine.v1.ParameterKind;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Solver;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A family's names win over the built-in options, those of later releases too. */
class NameClashTest extends CommandTestBase {
  /** As docs/plugins.md promises. To add one breaks each plugin that has such a parameter. */
  private static final Set<String> RESERVED =
      Set.of("-h", "--help", "--server", "--tls", "--tls-ca", "--token-file", "--plugins");

  private final Session session =
      new Session(
          new Terminal(
              InputStream.nullInputStream(),
              OutputStream.nullOutputStream(),
              OutputStream.nullOutputStream(),
              0),
          Map.of(),
          CtrlC.never());

  /** It reads the options off the command, so it covers each one that is ever added. */
  @ParameterizedTest
  @ValueSource(
      classes = {
        SolveCommand.class,
        EvaluateCommand.class,
        CompareCommand.class,
        LoadCommand.class
      })
  void everyOptionMakesWay(Class<?> type) {
    CommandSpec spec = session.parser(session.create(type)).getCommandSpec();
    List<String> names =
        Stream.concat(
                spec.optionsMap().keySet().stream(), spec.negatedOptionsMap().keySet().stream())
            .filter(flag -> !RESERVED.contains(flag) && !flag.startsWith("--grapevine."))
            .map(flag -> flag.replaceFirst("^--?", ""))
            .toList();
    assertThat(names).contains("graph", "no-header", "threads");
    StringBuilder line = new StringBuilder(spec.name() + " toy --grapevine.graph g");
    for (String name : names) {
      declare(name, PARAMETER_KIND_TEXT);
      line.append(" --" + name + " my-" + name);
    }
    if (type == LoadCommand.class) {
      line.append(" --grapevine.clients 1 --grapevine.duration 10ms");
    }

    Outcome outcome = run(line.toString());

    assertThat(outcome.err()).doesNotContain("option");
    Problem problem =
        type == EvaluateCommand.class
            ? server.evaluations.get(0).getProblem()
            : server.solves.get(0).getProblem();
    assertThat(problem.getGraph().getName()).isEqualTo("g");
    assertThat(problem.getParametersMap())
        .containsOnlyKeys(names)
        .allSatisfy((name, value) -> assertThat(value.getText()).isEqualTo("my-" + name));
  }

  @Test
  void noFurtherOptionIsReadBeforeTheFamilyIsKnown() {
    assertThat(session.parser(new ServerOptions()).getCommandSpec().optionsMap().keySet())
        .filteredOn(flag -> !flag.startsWith("--grapevine."))
        .isSubsetOf(RESERVED);
  }

  @Test
  void anOptionThatMadeWayDoesWhatItDid() {
    String options =
        "--graph g --no-header --undirected --delta 0.05 --threads 2 --time-limit 3s --json";
    Outcome plain = run("solve toy " + options);
    Stream.of("graph", "no-header", "undirected", "delta", "threads", "time-limit", "json")
        .forEach(name -> declare(name, PARAMETER_KIND_TEXT));

    Outcome moved = run("solve " + options.replace("--", "--grapevine.") + " toy");

    assertThat(moved).isEqualTo(plain);
    assertThat(server.solves).hasSize(2).containsOnly(server.solves.get(0));
    assertThat(server.solves.get(1).getProblem().getGraph().getRead().getText().hasHeader())
        .isTrue();
  }

  @Test
  void aDerivedNameWinsOverAnOptionOfALaterRelease() {
    FamilyCommand command = session.create(SolveCommand.class);
    CommandSpec spec = session.parser(command).getCommandSpec();
    List<String> later = List.of("include", "include-file", "include-key", "no-include-header");
    later.forEach(
        name ->
            spec.addOption(
                OptionSpec.builder("--" + name).type(int.class).description("new").build()));

    command.adopt(
        Solver.newBuilder()
            .addParameters(FakeServer.parameter("include", PARAMETER_KIND_NODES))
            .build(),
        spec);

    for (String name : later) {
      assertThat(spec.optionsMap().get("--" + name).description()).doesNotContain("new");
      assertThat(spec.optionsMap().get("--grapevine." + name).description()).containsOnly("new");
    }
    assertThat(spec.commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF))
        .contains("--include-file=FILE", "--grapevine.include-file");
  }

  @Test
  void aParameterWinsOverADerivedNameAndIsNotReadAsOne() {
    declare("exclude-file", PARAMETER_KIND_TEXT);
    declare("exclude-key", PARAMETER_KIND_TEXT);

    run("solve toy --graph g --exclude a --exclude-file x --exclude-key y");

    Problem problem = server.solves.get(0).getProblem();
    assertThat(problem.getParametersOrThrow("exclude").getNodes().hasTable()).isFalse();
    assertThat(problem.getParametersOrThrow("exclude-file").getText()).isEqualTo("x");
    assertThat(problem.getParametersOrThrow("exclude-key").getText()).isEqualTo("y");
  }

  @Test
  void theTokenFileIsNeverANodeList() throws IOException {
    declare("token", PARAMETER_KIND_NODES);
    write("token", "secret");

    run("solve toy --graph g --token a --token-file DIR/token");

    assertThat(server.tokens).containsOnly("Bearer secret");
    assertThat(server.solves.get(0).toString()).doesNotContain("secret");
  }

  @Test
  void theFamilyIsFoundAfterItsOwnOptions() {
    declare("threads", PARAMETER_KIND_FLAG);
    declare("detach", PARAMETER_KIND_TEXT);

    assertThat(run("solve --threads toy --graph g").err()).isEmpty();
    assertThat(run("solve --detach toy --threads toy --graph g").err()).isEmpty();

    assertThat(server.solves.get(0).getProblem().getParametersMap()).containsOnlyKeys("threads");
    assertThat(server.solves.get(1).getProblem().getParametersOrThrow("detach").getText())
        .isEqualTo("toy");
  }

  @Test
  void aSweepTellsTheParameterFromTheOption() {
    declare("delta", PARAMETER_KIND_NUMBER);

    run("compare toy --graph g --sweep delta=7");
    run("compare toy --graph g --delta 8 --sweep grapevine.delta=0.25");

    assertThat(server.solves)
        .extracting(
            solve -> solve.getProblem().getParametersOrThrow("delta").getText(),
            solve -> solve.getOptions().getDelta())
        .containsExactly(tuple("7", 0.0), tuple("8", 0.25));
  }

  @Test
  void aScenarioHandsDownBuiltInOptionsAsSuch() throws IOException {
    declare("threads", PARAMETER_KIND_NUMBER);
    write("mix", "toy --threads 40\n");

    run("load --scenario DIR/mix --graph g --threads 2 --clients 1 --duration 10ms");

    SolveRequest request = server.solves.get(0);
    assertThat(request.getOptions().getThreads()).isEqualTo(2);
    assertThat(request.getProblem().getParametersOrThrow("threads").getText()).isEqualTo("40");
  }

  @Test
  void helpAndCompletionShowBoth() {
    declare("threads", PARAMETER_KIND_NUMBER);

    assertThat(run("solve toy --help").out())
        .containsPattern("--threads=X +100% about threads")
        .containsPattern("--grapevine.threads=N +Use at most this many");
    assertThat(run("completion").out())
        .containsPattern("arg_opts=.*'--threads'")
        .containsPattern("arg_opts=.*'--grapevine.threads'");
  }

  @Test
  void aReservedNameIsRefusedAndCostsNoOtherCommand() {
    declare("server", PARAMETER_KIND_TEXT);

    Outcome outcome = run("solve toy --graph g");

    assertThat(outcome.err()).contains("'server'", "its plugin must rename it");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(run("completion").out()).contains("_picocli_grapevine_solve_toy");
  }

  private void declare(String name, ParameterKind kind) {
    server.moreParameters.add(FakeServer.parameter(name, kind).build());
  }
}
