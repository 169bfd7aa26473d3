package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.solve;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A server removes all that it wrote, and nothing else. */
@Timeout(200)
@DisabledOnOs(OS.WINDOWS)
class ForeignFilesTest {
  /** Above the largest process id of any system, as one from another container may be. */
  private static final String DEAD = "20250101-";

  private static final byte[] EDGES = "a b\nb c\n".getBytes(UTF_8);

  @TempDir Path folder;
  @TempDir Path elsewhere;
  private Path data;
  private ServerSettings settings;

  @BeforeEach
  void prepare() throws IOException {
    settings = PluginJars.settings(folder);
    data = Files.createDirectories(folder.resolve("data"));
  }

  @Test
  void aWholeLifeLeavesTheFolderAsItWas() throws Exception {
    for (String name :
        List.of(
            "uploads/2025/customers.csv",
            "uploads/" + UUID.randomUUID(),
            "uploads/grapevine-upload-notes.txt",
            "tmp/20250101-notes.txt",
            "tmp/20250101-photos/a.jpg",
            "tmp/" + DEAD + UUID.randomUUID(),
            "tmp/" + DEAD + UUID.randomUUID() + "/report.txt",
            "tmp/" + DEAD + UUID.randomUUID() + "/request",
            "jobs/0123456789abcdef/cv.pdf",
            "jobs/fedcba9876543210/status",
            "graphs/metis.graph",
            "serve.lock")) {
      write(data.resolve(name), "the user's " + name);
    }
    Files.createDirectory(data.resolve("jobs/00000000000000aa"));
    Files.createSymbolicLink(
        data.resolve("tmp/" + DEAD + UUID.randomUUID()), write(elsewhere.resolve("empty"), ""));
    for (Path file : Disk.list(data.resolve("tmp"))) {
      age(file);
    }
    Map<String, String> before = contents(data);

    try (LocalServer server = new LocalServer(settings)) {
      useEverything(server.client);
    }
    try (GrapevineServer.Embedded embedded = GrapevineServer.embedded(settings)) {
      new Client(embedded.channel()).store("club", club(), false);
      new Client(embedded.channel()).delete("club");
    }
    try (LocalServer server = new LocalServer(settings, Duration.ZERO)) {
      // It has a status, so it may be a damaged job.
      assertThat(server.client.allJobs()).extracting(Job::getId).containsOnly("fedcba9876543210");
    }

    assertThat(contents(data)).isEqualTo(before);
  }

  @Test
  void linkedFoldersAreUsedAndStayLinks() throws Exception {
    Files.delete(data);
    Files.createSymbolicLink(data, Files.createDirectory(elsewhere.resolve("data")));
    for (String name : List.of("uploads", "tmp", "jobs", "graphs")) {
      write(elsewhere.resolve(name).resolve("1-mine.txt"), name);
      Files.createSymbolicLink(data.resolve(name), elsewhere.resolve(name));
    }
    write(data.resolve("serve.lock"), "");
    Map<String, String> before = contents(elsewhere);

    try (LocalServer server = new LocalServer(settings)) {
      useEverything(server.client);
      assertThat(contents(elsewhere.resolve("uploads"))).containsValue(new String(EDGES, UTF_8));
    }
    new LocalServer(settings, Duration.ZERO).close();

    assertThat(contents(elsewhere)).isEqualTo(before);
  }

  @Test
  void aFileInThePlaceOfUploadsStays() throws Exception {
    Path file = write(data.resolve("uploads"), "mine");
    try (LocalServer server = new LocalServer(settings)) {
      assertRefused("INTERNAL STORAGE_FAILED", () -> server.client.upload(EDGES))
          .contains("uploads");
    }
    assertThat(file).hasContent("mine");
  }

  @Test
  void onlyAGraphThatWasImportedIsDeletedOrReplaced() throws Exception {
    try (LocalServer server = new LocalServer(settings)) {
      Client client = server.client;
      client.store("club", club(), false);
      write(data.resolve("graphs/metis.graph"), "2 1\n2\n1\n");
      Files.createDirectory(data.resolve("graphs/folder.graph"));
      Files.createSymbolicLink(data.resolve("graphs/link.graph"), Path.of("club.graph"));
      Map<String, String> before = contents(data.resolve("graphs"));

      for (String name : List.of("metis", "folder", "link")) {
        assertRefused("DATA_LOSS DAMAGED_DATA name", () -> client.delete(name)).contains("by hand");
        assertRefused("ALREADY_EXISTS ALREADY_EXISTS name", () -> client.store(name, club(), true))
            .contains("another name");
      }

      assertThat(contents(data.resolve("graphs"))).isEqualTo(before);
      assertThat(client.describe(named("link"), 0).getArcs()).isEqualTo(5);
    }
  }

  @Test
  void aJobEndsAndExpiresWithoutWhatAUserPutBesideIt() throws Exception {
    Path gate = folder.resolve("gate");
    String annotated;
    String moved;
    try (LocalServer server = new LocalServer(settings)) {
      Client client = server.client;
      annotated = client.submit(solve(graph(client.upload(EDGES)), "wait", "gate", gate), "");
      write(data.resolve("jobs/" + annotated + "/notes.txt"), "why");
      write(data.resolve("jobs/" + annotated + "/inputs/source.txt"), "whence");
      Files.createFile(gate);
      client.awaitJob(annotated);
      moved = client.awaitJob(client.submit(solve(club(), ""), "")).getId();
    }
    Path target = Files.move(data.resolve("jobs/" + moved), elsewhere.resolve("job"));
    Files.createSymbolicLink(data.resolve("jobs/" + moved), target);

    try (LocalServer server = new LocalServer(settings, Duration.ZERO)) {
      assertThat(server.client.allJobs()).isEmpty();
    }

    assertThat(contents(data.resolve("jobs/" + annotated)))
        .containsOnlyKeys("", "notes.txt", "inputs", "inputs/source.txt");
    assertThat(data.resolve("jobs/" + moved)).isSymbolicLink();
    assertThat(target).isEmptyDirectory();
  }

  /** The old ones are those of release 1.0, at each point where it could have died. */
  @Test
  void draftsOfTheDeadGoAndThoseOfTheLivingStay() throws Exception {
    Path fixture = Path.of(getClass().getResource("/data-format-1").toURI());
    write(draft(), "");
    write(draft(), "\0".repeat(24) + "half a graph");
    Files.copy(fixture.resolve("graphs/club.graph"), draft());
    write(draft().resolve("inputs/" + "ab".repeat(32)), "a b");
    write(draft().resolve("request"), "");
    Path job = fixture.resolve("jobs/d36be6494248ee06");
    Path whole = draft();
    try (Stream<Path> files = Files.walk(job)) {
      for (Path file : files.toList()) {
        Files.copy(file, whole.resolve(job.relativize(file).toString()));
      }
    }
    for (Path draft : Disk.list(data.resolve("tmp"))) {
      age(draft);
    }
    String unlocked = "tmp/draft-" + UUID.randomUUID();
    write(data.resolve(unlocked), "");
    write(data.resolve(unlocked + ".lock"), "");
    String living = DEAD + UUID.randomUUID();
    write(data.resolve("tmp").resolve(living), "");

    new LocalServer(settings).close();

    assertThat(contents(data.resolve("tmp"))).containsOnlyKeys("", living);
  }

  @Test
  void theUploadsOfAKilledServerGoAndThoseOfItsNeighborStay() throws Exception {
    Path shared = Files.createDirectory(elsewhere.resolve("uploads"));
    Files.createSymbolicLink(data.resolve("uploads"), shared);
    Path second = Files.createDirectories(elsewhere.resolve("second/data"));
    Files.createSymbolicLink(second.resolve("uploads"), shared);

    try (LocalServer neighbor = new LocalServer(PluginJars.settings(second.getParent()))) {
      neighbor.client.upload("x y\n".getBytes(UTF_8));
      Map<String, String> before = contents(shared);
      uploadAndDie();
      assertThat(contents(shared)).hasSize(before.size() + 1);

      new LocalServer(settings).close();

      assertThat(contents(shared)).isEqualTo(before);
    }
  }

  @Test
  void theUploadsOfAKilledServerGoAfterItsDirectoryHasMoved() throws Exception {
    uploadAndDie();
    Path uploads = Files.move(data, elsewhere.resolve("data")).resolve("uploads");
    assertThat(uploads).isNotEmptyDirectory();

    new LocalServer(PluginJars.settings(elsewhere)).close();

    assertThat(uploads).isEmptyDirectory();
  }

  private void uploadAndDie() throws Exception {
    try (ServerProcess server = new ServerProcess(folder)) {
      server.connect().upload(EDGES);
      server.kill();
    }
  }

  private static void useEverything(Client client) {
    File upload = client.upload(EDGES);
    client.store("club", graph(upload), false);
    client.store("club", club(), true);
    for (var graph : List.of(graph(upload), named("club"))) {
      assertThat(client.awaitJob(client.submit(solve(graph, ""), "")).getState())
          .isEqualTo(JobState.JOB_STATE_SUCCEEDED);
    }
    client.delete("club");
  }

  /** A draft with no lock counts as abandoned only by its age. */
  private static void age(Path file) throws IOException {
    Files.setLastModifiedTime(file, FileTime.fromMillis(0));
  }

  private Path draft() {
    return data.resolve("tmp/" + DEAD + UUID.randomUUID());
  }

  private static Path write(Path file, String text) throws IOException {
    if (!Files.isDirectory(file.getParent())) {
      Files.createDirectories(file.getParent());
    }
    return Files.writeString(file, text);
  }

  /** Everything under a folder, by its path: a file's bytes, a link's target, or "folder". */
  private static Map<String, String> contents(Path root) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.toList()) {
        contents.put(
            root.relativize(path).toString(),
            Files.isSymbolicLink(path)
                ? "link to " + Files.readSymbolicLink(path)
                : Files.isDirectory(path, NOFOLLOW_LINKS)
                    ? "folder"
                    : Files.readString(path, ISO_8859_1));
      }
    }
    return contents;
  }
}
