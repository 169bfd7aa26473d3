package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.change;
import static dev.grapevine.server.Requests.club;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.grapevine.server.toy.OpenSolver;
import dev.grapevine.server.toy.ToyAlgorithms;
import dev.grapevine.v1.Algorithm;
import dev.grapevine.v1.ListSolversRequest;
import dev.grapevine.v1.ListSolversResponse;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class AddedAlgorithmsTest {
  @TempDir static Path folder;
  private static GrapevineServer.Embedded server;
  private static Client client;

  /** The algorithms' jars come before that of their family. */
  @BeforeAll
  static void start() throws IOException {
    ServerSettings settings = PluginJars.settings(folder);
    write("a.jar", ToyAlgorithms.First.class, ToyAlgorithms.Second.class);
    write("b.jar", ToyAlgorithms.Second.class);
    write("c.jar", ToyAlgorithms.Degree.class);
    write("d.jar", ToyAlgorithms.Usurper.class);
    write("e.jar", ToyAlgorithms.Threaded.class);
    write("f.jar", ToyAlgorithms.Rival.class);
    write("z.jar", OpenSolver.class);
    PluginJars.write(folder.resolve("plugins/newer.jar"), "1.99.0", List.of(OpenSolver.class));
    server = GrapevineServer.embedded(settings);
    client = new Client(server.channel());
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void describesThemAfterTheFamilysOwn() {
    var open = installed().getSolvers(0);

    assertThat(open.getAlgorithmsList())
        .extracting(Algorithm::getName, Algorithm::getPlugin)
        .containsExactly(tuple("degree", ""), tuple("first", "a.jar"), tuple("second", "a.jar"));
    Parameter times = open.getParameters(2);
    assertThat(times.getHelp()).startsWith("Required for first and second: How often");
    assertThat(times.getAlgorithmsList()).containsExactly("first", "second");
    assertThat(times.getRequired() || times.getForEvaluate()).isFalse();
  }

  @Test
  void reportsEachClashAndEachFamilyThatItCannotJoin() {
    assertThat(installed().getFailuresList())
        .map(failure -> failure.getPlugin() + ": " + failure.getMessage())
        .filteredOn(line -> !line.startsWith("newer.jar"))
        .containsExactly(
            "a.jar (first for toy): 'first' is for the family 'toy', which accepts no added algorithms",
            "a.jar (first for absent): 'first' is for the family 'absent', which no plugin offers",
            "b.jar: open already has an algorithm 'second', from a.jar; rename one",
            "c.jar: open already has an algorithm 'degree'; rename one",
            "d.jar: the parameter 'exclude-file' of 'usurper' clashes with 'exclude' of the family open; rename it",
            "e.jar: the parameter 'threads' of 'threaded' clashes with an option of every solve; rename it",
            "f.jar: the parameter 'times' of 'rival' clashes with 'times' of the algorithm 'first'; rename it");
  }

  @Test
  void aFaultFailsOnlyItsOwnRequest() {
    assertRefused("INTERNAL PLUGIN_FAILED", () -> client.solve(solve("first", "k", 2, "times", 2)))
        .containsPattern("the algorithm 'first' chose node '.*' twice$");
    assertRefused("INTERNAL PLUGIN_FAILED", () -> client.solve(solve("first", "k", 2, "times", -1)))
        .contains("the algorithm 'first' threw java.lang.NegativeArraySize", "ToyAlgorithms");

    Result result = client.solve(solve("first", "k", 2, "times", 1));

    assertThat(result.getAlgorithm()).isEqualTo("first");
    assertThat(result.getSelectionCount()).isEqualTo(1);
  }

  @Test
  void itsParametersBindOnlyItself() {
    assertRefused(
            "INVALID_ARGUMENT INVALID_PARAMETER times", () -> client.solve(solve("first", "k", 1)))
        .startsWith("--times is required");
    assertThat(client.solve(solve("degree", "k", 1)).getSelectionCount()).isEqualTo(1);
    assertThat(client.solve(solve("degree", "k", 1, "times", 1)).getNotesList())
        .contains("--times has no effect, as it is only for first and second.");
  }

  @Test
  void anUnknownAlgorithmComesWithThePluginsThatMayExplainIt() {
    assertRefused(
            "INVALID_ARGUMENT INVALID_PARAMETER algorithm",
            () -> client.solve(solve("rival", "k", 1)))
        .contains("open has no algorithm 'rival'", "f.jar is not loaded", "newer.jar is not loaded")
        .doesNotContain("a.jar", "d.jar");
  }

  private static void write(String jar, Class<?>... extensions) throws IOException {
    Path path = folder.resolve("plugins").resolve(jar);
    PluginJars.write(path, "1.1.0", List.of(extensions));
  }

  private static ListSolversResponse installed() {
    return client.solvers.listSolvers(ListSolversRequest.getDefaultInstance());
  }

  private static SolveRequest solve(String algorithm, Object... parameters) {
    return change(
        Requests.solve(club(), algorithm, parameters),
        request -> request.getProblemBuilder().setFamily("open"));
  }
}
