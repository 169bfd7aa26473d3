package dev.grapevine.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.StopReason;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Kills a server with SIGKILL while each streaming command holds an answer of it. */
class LostServerIT extends ProductTestBase {
  @Test
  void eachCommandGivesTheLastAnswerThatItWasSent() throws Exception {
    EndlessSolver.install(folder.resolve("more"));
    // Small enough for a report to ask the server for its arcs.
    product.write("g.txt", "ada bo\nbo cy\n");
    product.environment.merge("JAVA_OPTS", " -Dgrapevine.watch.seconds=1", String::concat);
    Product.Running serve = product.start("serve --plugins more --port 0 --threads 4");
    String server =
        " --progress json --server " + serve.await(serve.out(), "listening on (\\S+)\n");
    String problem = " endless --graph g.txt" + server;
    String id = product.run("solve" + problem + " --detach").text().strip();
    List<Product.Running> commands =
        List.of(
            product.start("solve" + problem + " --output solve.csv --report solve.html"),
            product.start("solve" + problem + " --json"),
            product.start(
                "compare"
                    + problem
                    + " --sweep delta=0.1,0.2 --json --output rows.csv"
                    + " --report compare.html"),
            product.start("jobs watch " + id + server + " --json --output watch.csv"));
    for (Product.Running command : commands) {
      command.await(command.err(), "(\\}\n)");
    }

    serve.process().destroyForcibly().waitFor();

    for (Product.Running command : commands) {
      Product.Outcome outcome = command.finish();
      assertThat(outcome.status()).isEqualTo(1);
      assertThat(outcome.err().lines().filter(line -> !line.startsWith("{")))
          .singleElement()
          .asString()
          .startsWith("grapevine: lost the server (");
    }
    assertThat(commands.get(0).finish().out()).contains("ada", "1 expected", "The server was lost");
    assertThat(Product.parse(commands.get(1).finish().out())).isEqualTo(sent(commands.get(1)));
    assertThat(
            JsonParser.parseString(commands.get(2).finish().out())
                .getAsJsonObject()
                .getAsJsonArray("runs"))
        .map(run -> Product.parse(run.getAsJsonObject().get("result").toString()))
        .containsExactly(sent(commands.get(2)));
    assertThat(Product.parse(commands.get(3).finish().out())).isEqualTo(sent(commands.get(3)));
    for (String selection : List.of("solve.csv", "watch.csv")) {
      assertThat(Files.readAllLines(folder.resolve(selection)))
          .containsExactly("node,role,gain", "ada,seed,1");
    }
    assertThat(folder.resolve("rows.csv")).content().contains("server lost");
    assertThat(folder.resolve("solve.html")).content().contains("The server was lost");
    assertThat(folder.resolve("compare.html")).content().contains("The server was lost");
  }

  /** The last answer in a command's progress, as it must be printed. */
  private static Result sent(Product.Running command) throws Exception {
    List<String> lines = Files.readAllLines(command.err());
    return Product.parse(lines.get(lines.size() - 2)).toBuilder()
        .setStopReason(StopReason.STOP_REASON_SERVER_LOST)
        .build();
  }
}
