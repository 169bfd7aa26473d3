package dev.grapevine.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import dev.grapevine.v1.Result;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * One server through the life of a real standalone cluster on loopback. Spark is slow to start, so
 * each test goes on from the one before. They wait for events, and none depends on a speed.
 */
@Tag("spark")
@EnabledOnOs(OS.LINUX)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SparkIT {
  private static final Path CHECKOUT = Path.of(System.getProperty("checkout"));
  private static final Path MODULE = CHECKOUT.resolve("plugins/spark");
  private static final Path EXAMPLE_PLUGIN =
      CHECKOUT.resolve("target/example-plugin/deadline-0.1.0.jar");
  private static final String SMALL = "solve im --graph SAMPLE/graph.txt -k 5";

  private static final String RETRY = "Starting task \\d+\\.1 ";

  @TempDir static Path folder;
  private static Product product;
  private static Product scripts;
  private static int masterPort;
  private static Product.Running serve;
  private static String onServer;
  private static Product.Running cluster;

  @BeforeAll
  static void serveBeforeThereIsAMaster() throws Exception {
    product = new Product(folder);
    product.environment.putAll(
        Map.of(
            "SPARK_LOCAL_IP",
            "127.0.0.1",
            "SPARK_LOCAL_HOSTNAME",
            "127.0.0.1",
            "SPARK_LOCAL_DIRS",
            folder.toString()));
    product.environment.put("JAVA_OPTS", "-Xmx1g");
    scripts = new Product(folder);
    scripts.launcher = MODULE.resolve("local-cluster");
    Files.createSymbolicLink(folder.resolve("examples"), Product.HOME.resolve("examples"));
    Files.createSymbolicLink(folder.resolve("optional"), MODULE.resolve("target/plugins"));
    GatedSolver.install(folder.resolve("plugins"));
    assertThat(EXAMPLE_PLUGIN).as("the jar that `.ci/run plugin` builds").exists();
    Files.copy(EXAMPLE_PLUGIN, folder.resolve("plugins/deadline.jar"));
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      masterPort = free.getLocalPort();
    }
    serve =
        product.start(
            "serve --port 0 --drain 100s --plugins optional --plugins plugins"
                + " --spark spark://127.0.0.1:"
                + masterPort
                + " --spark-conf spark.grapevine.localMillis=0"
                + " --spark-conf spark.grapevine.waitSeconds=120"
                + " --spark-conf spark.log.level=INFO");
    onServer = " --server " + serve.await(serve.out(), "listening on (\\S+)\n");
  }

  @AfterAll
  static void stop() {
    product.close();
    killCluster();
  }

  @Test
  @Order(1)
  void aMasterThatIsNotThereIsNamed() throws Exception {
    assertFails(
        product.run(SMALL + onServer),
        "cannot reach the Spark master spark://127.0.0.1:" + masterPort);
  }

  @Test
  @Order(2)
  void cancellingASolveEndsItsTasksOnBothWorkers() throws Exception {
    startCluster(2);
    Path gate = newGate();
    String job = product.run(gated(gate) + " --detach").text().strip();
    until(() -> waitingAt(gate) == 2);
    product.run("jobs cancel " + job + onServer).text();
    until(() -> waitingAt(gate) == 0);
  }

  @Test
  @Order(3)
  void everythingListensOnLoopbackOnly() throws IOException {
    List<ProcessHandle> processes =
        Stream.concat(Stream.of(serve.process().toHandle()), cluster.process().descendants())
            .toList();
    assertThat(processes).as("server, master, two workers and their executors").hasSize(6);
    for (ProcessHandle process : processes) {
      assertThat(Sockets.listeningAddresses(process.pid()))
          .isNotEmpty()
          .isSubsetOf(Sockets.LOOPBACK);
    }
  }

  @TestFactory
  @Order(4)
  Stream<DynamicTest> everyFamilyAndAThirdPartysGiveTheirLocalAnswers() throws Exception {
    Map<String, String> examples = new TreeMap<>();
    for (JsonElement solver :
        product.run("solvers --json" + onServer).json().getAsJsonArray("solvers")) {
      String name = solver.getAsJsonObject().get("family").getAsString();
      if (!name.equals("gated")) {
        examples.put(name, solver.getAsJsonObject().get("example").getAsString());
      }
    }
    assertThat(examples).containsKeys("im", "rps", "tlrm", "rcm", "abris", "fbim", "deadline");
    return examples.keySet().stream()
        .map(
            family ->
                DynamicTest.dynamicTest(
                    family,
                    () -> {
                      String solve =
                          "solve "
                              + family
                              + " "
                              + examples.get(family).replaceAll(" --target-ratio \\S+", "")
                              + " --target-ratio 0.7 --json --progress none";
                      assertLocalAnswer(product.run(solve + onServer).result(), solve);
                    }));
  }

  @Test
  @Order(5)
  void aSamplersFaultIsThePluginsAndKeepsTheApplication() throws Exception {
    Path broken = newGate();
    Files.createFile(broken.resolve("broken"));
    assertFails(
        product.run(gated(broken)),
        "the plugin of 'gated' failed",
        "BrokenGateException (on an executor)");
    assertThat(logged("Connected to Spark cluster")).isEqualTo(1);
    assertThat(logged("SparkContext is stopping")).isZero();
  }

  @Test
  @Order(6)
  void theAnswerIsTheSameWhenAWorkerIsKilledDuringTheSolve() throws Exception {
    String solve = SMALL + " --target-ratio 0.98 --random-seed 7 --json";
    ProcessHandle worker =
        ProcessHandle.of(Long.parseLong(cluster.await(cluster.out(), "worker (\\d+)\n")))
            .orElseThrow();
    ProcessHandle executor = worker.children().findFirst().orElseThrow();
    long retried = logged(RETRY);
    long started = logged("Starting task");
    long finished = logged("Finished task");
    Product.Running running = product.start(solve + " --progress json" + onServer);
    running.await(running.err(), "(\"remoteSamples\": ?\"[1-9])");

    // Frozen first, so that it surely holds a task when it dies.
    assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + executor.pid()).start().waitFor())
        .isZero();
    until(
        () -> {
          long before = logged(" task ");
          Thread.sleep(1000);
          return logged(" task ") == before
              && logged("Starting task") - started > logged("Finished task") - finished;
        });
    worker.destroyForcibly();
    executor.destroyForcibly();

    Product.Outcome outcome = running.finish();
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(logged(RETRY)).isGreaterThan(retried);
    assertLocalAnswer(Product.parse(outcome.out()), solve + " --progress none");
  }

  @Test
  @Order(7)
  void aLostClusterFailsItsSolveAndANewOneServes() throws Exception {
    Path gate = newGate();
    Product.Running running = product.start(gated(gate));
    until(() -> waitingAt(gate) == 1);
    killCluster();
    assertFails(running.finish(), "cannot reach the Spark master");

    startCluster(1);
    String solve = SMALL + " --random-seed 8 --json --progress none";
    assertLocalAnswer(product.run(solve + onServer).result(), solve);
  }

  @Test
  @Order(8)
  void aSolveStillHasItsClusterWhileTheServerDrains() throws Exception {
    Path gate = newGate();
    Product.Running running = product.start(gated(gate));
    until(() -> waitingAt(gate) == 1);
    serve.process().destroy();
    serve.await(serve.err(), "(draining)");
    // Time for Spark's own shutdown hook to do its harm.
    Thread.sleep(2000);
    Files.createFile(gate.resolve("open"));

    assertThat(running.finish().result().getNotesList()).contains("counted 1024");
    assertThat(serve.finish().status()).isEqualTo(143);
  }

  private static void assertLocalAnswer(Result remote, String solve) throws Exception {
    Result local = product.run(solve + " --plugins plugins").result();
    assertThat(remote.getSelectionList()).isNotEmpty();
    assertThat(remote.toBuilder().clearStats().build())
        .isEqualTo(local.toBuilder().clearStats().build());
    assertThat(local.getStats().getRemoteSamples()).isZero();
    assertThat(remote.getStats().getRemoteSamples())
        .isPositive()
        .isEqualTo(local.getStats().getSamples() - remote.getStats().getCachedSamples());
  }

  private static void assertFails(Product.Outcome outcome, String... message) {
    assertThat(outcome.err()).contains(message).hasLineCount(1);
    assertThat(outcome.status()).isEqualTo(1);
  }

  private static void startCluster(int workers) throws Exception {
    cluster =
        scripts.start("optional/spark cluster-of-" + workers + " " + workers + " " + masterPort);
    cluster.await(cluster.out(), "master (\\S+)\n");
  }

  private static void killCluster() {
    if (cluster != null) {
      cluster.process().descendants().toList().forEach(ProcessHandle::destroyForcibly);
      cluster.process().onExit().join();
    }
  }

  private static Path newGate() throws IOException {
    return Files.createTempDirectory(folder, "gate");
  }

  private static String gated(Path gate) {
    return "solve gated --graph SAMPLE/graph.txt --json --progress none --gate " + gate + onServer;
  }

  private static long waitingAt(Path gate) throws IOException {
    try (Stream<Path> entries = Files.list(gate)) {
      return entries.count();
    }
  }

  private static long logged(String regex) throws IOException {
    return Pattern.compile(regex).matcher(Files.readString(serve.err())).results().count();
  }

  private static void until(Callable<Boolean> condition) throws Exception {
    Instant end = Instant.now().plus(Duration.ofMinutes(2));
    while (!condition.call()) {
      assertThat(Instant.now()).isBefore(end);
      Thread.sleep(20);
    }
  }
}
