package dev.grapevine.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.grapevine.v1.Result;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** The commands against {@code grapevine serve}, in another process on loopback. */
class RemoteIT extends ProductTestBase {
  private static final String LISTENING = "listening on (\\S+)\n";

  @Test
  void aJobGivesTheAnswerOfASolveAndTheServerBearsALoad() throws Exception {
    Product.Running serve = product.start("serve --port 0");
    String server = " --server " + serve.await(serve.out(), LISTENING);

    Result direct = product.run(SOLVE + " --json" + server).result();
    String id = product.run(SOLVE + " --detach" + server).text().strip();
    Result watched = product.run("jobs watch " + id + " --json" + server).result();
    assertThat(watched.toBuilder().clearStats().build())
        .isEqualTo(direct.toBuilder().clearStats().build());
    assertThat(product.run("jobs result " + id + " --json" + server).result()).isEqualTo(watched);
    assertThat(product.run("jobs list" + server).text())
        .containsPattern(
            id + " +- +im k=\\d+ +graph.txt +succeeded .* target reached, .*% certified");

    JsonObject load =
        product
            .run(
                "load im --graph SAMPLE/graph.txt -k 5 --clients 2 --rate 5 --duration 1s --json"
                    + server)
            .json();
    assertThat(load.get("completed").getAsInt()).isEqualTo(5);
    assertThat(load.get("failed").getAsInt()).isZero();
  }

  @Test
  void aNamedClientSeesWhyItsJobWaitsAndRetriesAndDeletesIt() throws Exception {
    product.write("tokens", "\ufeff# The team\r\nana  first-token\r\nbo\tsecond-token\r\n");
    product.write("bo", "second-token");
    Product.Running serve =
        product.start("serve --port 0 --token-file tokens --spark local --client-jobs 1");
    String server = " --server " + serve.await(serve.out(), LISTENING);
    String ana = server + " --token-file tokens";
    String id = product.run(SOLVE + " --detach" + ana).text().strip();
    Product.Running watch = product.start("jobs watch " + id + ana);

    assertThat(watch.await(watch.err(), "is delayed, and (.*)\n"))
        .contains("serve without --spark");
    assertThat(product.run(SOLVE + " --detach" + ana).err()).contains("--client-jobs");
    assertThat(product.run("jobs list --token-file bo" + server).text()).contains("no jobs");
    product.run("jobs cancel " + id + ana).text();
    assertThat(product.run("jobs retry " + id + ana).text()).contains("queued");
    assertThat(product.run("jobs delete " + id + ana).err()).contains("cancel it first");
    product.run("jobs cancel " + id + ana).text();
    assertThat(product.run("jobs list").text()).containsPattern(id + " +ana .* cancelled");
    assertThat(product.run("jobs delete " + id + ana).text()).contains("deleted");
    assertThat(product.run("jobs list").text()).contains("no jobs");
  }

  @Test
  void aWatcherOutlastsACrashAndSeesTheJobCancelled() throws Exception {
    EndlessSolver.install(folder.resolve("more"));
    Product.Running serve = product.start("serve --plugins more --port 0");
    String address = serve.await(serve.out(), LISTENING);
    String server = " --server " + address;
    String id = product.run(ENDLESS + " --detach" + server).text().strip();
    Product.Running watch = product.start("jobs watch " + id + " --progress json" + server);
    watch.await(watch.err(), "(\\}\n)");

    serve.process().destroyForcibly().waitFor();
    long shown = Files.readAllLines(watch.err()).size();
    product.start("serve --plugins more --port " + address.replaceFirst(".*:", ""));
    watch.await(watch.err(), "\\A(.*\n){" + (shown + 1) + "}");
    product.run("jobs cancel " + id + server).text();

    assertThat(watch.finish().out()).contains("Cancelled, with the best answer so far");
  }
}
