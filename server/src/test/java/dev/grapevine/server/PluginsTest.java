package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.solve;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Solver;
import dev.grapevine.server.toy.BrokenSolver;
import dev.grapevine.server.toy.ToySolver;
import dev.grapevine.v1.ListSolversRequest;
import dev.grapevine.v1.ListSolversResponse;
import dev.grapevine.v1.ParameterKind;
import dev.grapevine.v1.PluginFailure;
import dev.grapevine.v1.SolveRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class PluginsTest {
  @TempDir Path folder;

  @Test
  void reportsEachBadPluginByNameAndServesTheRest() throws IOException {
    ServerSettings settings = PluginJars.settings(folder);
    Path plugins = folder.resolve("plugins");
    List<Class<?>> toy = List.of(ToySolver.class);
    PluginJars.write(plugins.resolve("newer.jar"), ">=2.0.0 & <3.0.0", toy);
    PluginJars.write(plugins.resolve("older.jar"), "0.9.0", toy);
    PluginJars.write(plugins.resolve("twin.jar"), "1.0.0", toy);
    PluginJars.write(plugins.resolve("bundling.jar"), PluginJars.THIS_API, toy, Solver.class);
    PluginJars.write(plugins.resolve("empty.jar"), PluginJars.THIS_API, List.of());
    PluginJars.write(
        plugins.resolve("broken.jar"), PluginJars.THIS_API, List.of(BrokenSolver.class));
    Files.writeString(plugins.resolve("text.jar"), "not a jar");
    Files.writeString(plugins.resolve("README"), "not a plugin");

    try (GrapevineServer.Embedded server = GrapevineServer.embedded(settings)) {
      Client client = new Client(server.channel());
      ListSolversResponse installed =
          client.solvers.listSolvers(ListSolversRequest.getDefaultInstance());
      Map<String, String> failures =
          installed.getFailuresList().stream()
              .collect(Collectors.toMap(PluginFailure::getPlugin, PluginFailure::getMessage));

      assertThat(failures).hasSize(7);
      assertThat(failures.get("newer.jar")).contains("built for API >=2.0.0", "has API 1.1.0");
      assertThat(failures.get("older.jar")).contains("built for API 0.9.0");
      assertThat(failures.get("twin.jar")).contains("already offers 'toy'");
      assertThat(failures.get("bundling.jar")).contains("its own copy of the API");
      assertThat(failures.get("empty.jar")).contains("annotation processor");
      assertThat(failures.get("broken.jar")).contains("no licence");
      assertThat(failures.get("text.jar")).contains("zip");
      assertThat(client.solve(solve(club(), "auto")).getFamily()).isEqualTo("toy");
    }
  }

  @Test
  void describesAFamilyAsItDeclaresItself() throws IOException {
    try (GrapevineServer.Embedded server = GrapevineServer.embedded(PluginJars.settings(folder))) {
      var toy =
          new Client(server.channel())
              .solvers
              .listSolvers(ListSolversRequest.getDefaultInstance())
              .getSolvers(0);

      assertThat(toy.getVersion()).isEqualTo("3.2.1");
      assertThat(toy.getParameters(0))
          .isEqualTo(
              dev.grapevine.v1.Parameter.newBuilder()
                  .setName("k")
                  .setKind(ParameterKind.PARAMETER_KIND_INTEGER)
                  .setHelp("budget")
                  .setRequired(true)
                  .setMinimum(1)
                  .setForSolve(true)
                  .build());
      assertThat(toy.getParameters(2).getDefaultValue()).isEqualTo("0.5");
    }
  }

  @Test
  void outlivesItsCluster() throws IOException {
    Path up = folder.resolve("up");
    var backend =
        new ServerSettings.Backend("toy-cluster", up.toString(), Map.of("always", "true"));
    try (GrapevineServer.Embedded server =
        GrapevineServer.embedded(PluginJars.settings(folder).withBackend(backend))) {
      Client client = new Client(server.channel());

      for (int k = 1; k <= 2; k++) {
        SolveRequest request = solve(club(), "sample", "k", k);
        assertRefused("UNAVAILABLE UNAVAILABLE", () -> client.solve(request))
            .isEqualTo("the toy cluster is down");
        Files.createFile(up);
        assertThat(client.solve(request).getStats().getRemoteSamples()).isEqualTo(1024);
        Files.delete(up);
      }
    }
  }

  @Test
  void saysSoWhenNoPluginOffersTheBackend() throws IOException {
    var backend = new ServerSettings.Backend("spark", "local[2]", Map.of());
    try (GrapevineServer.Embedded server =
        GrapevineServer.embedded(PluginJars.settings(folder).withBackend(backend))) {
      assertRefused(
              "UNAVAILABLE UNAVAILABLE",
              () -> new Client(server.channel()).solve(solve(club(), "")))
          .startsWith("no plugin offers the sample backend 'spark'");
    }
  }
}
