package dev.grapevine.server.internal.graphs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_ALREADY_EXISTS;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_DAMAGED_DATA;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_GRAPH_NOT_FOUND;

import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.storage.DataDirectory;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.server.internal.storage.Draft;
import dev.grapevine.server.internal.storage.FileKind;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.StoredGraph;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The named graphs of the data directory. It keeps no state, so other processes may share it. */
public final class GraphStore {
  /** No separator and no leading dot, so a name cannot leave the folder. */
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

  private static final String ENDING = ".graph";

  private final DataDirectory data;

  @Inject
  GraphStore(DataDirectory data) {
    this.data = data;
  }

  /**
   * The file of a stored graph.
   *
   * @throws Failure if there is none
   */
  public Path require(String name) {
    if (NAME.matcher(name).matches() && Files.exists(path(name))) {
      return path(name);
    }
    List<String> names = names();
    throw Failure.of(
            ERROR_REASON_GRAPH_NOT_FOUND,
            "no stored graph is named %s; %s",
            Wording.quote(name),
            names.isEmpty() ? "none has been imported" : Wording.suggest(name, names))
        .at("graph");
  }

  /** The identity of a stored graph, if there is one that opens. */
  Optional<String> identity(String name) {
    try (GraphFile file = GraphFile.open(require(name), name)) {
      return Optional.of(file.identity());
    } catch (IOException | Failure e) {
      return Optional.empty();
    }
  }

  /** Refuses a name that is not allowed, or that is taken and must not be replaced. */
  void checkName(String name, boolean replace) {
    if (!NAME.matcher(name).matches()) {
      throw Failure.invalid(
          "name",
          "%s is no name for a graph; use up to 100 letters, digits, dots, dashes and"
              + " underscores, starting with a letter or digit",
          Wording.quote(name));
    }
    requireOurs(name, ERROR_REASON_ALREADY_EXISTS, "choose another name");
    if (!replace && Files.exists(path(name))) {
      throw taken(name);
    }
  }

  /** Stores a graph. When this returns, it survives a crash. */
  StoredGraph save(ImportGraphRequest request, LoadedGraph graph, Runnable checkpoint)
      throws IOException {
    String name = request.getName();
    data.sweep();
    try (Draft draft = data.draft()) {
      GraphFile.write(draft.path(), graph, request.getGraph().getProbability(), checkpoint);
      StoredGraph stored = describe(draft.path(), name);
      // Reading the graph took time, in which a file may have appeared.
      checkName(name, request.getReplace());
      if (request.getReplace()) {
        draft.replace(path(name));
      } else if (!draft.create(path(name))) {
        throw taken(name);
      }
      return stored;
    }
  }

  /** Every graph, with the problem of one that cannot be opened. */
  List<StoredGraph> list() {
    List<StoredGraph> graphs = new ArrayList<>();
    for (String name : names()) {
      try {
        graphs.add(describe(path(name), name));
      } catch (IOException | Failure e) {
        if (Files.exists(path(name))) {
          String problem = Failure.from(e).getMessage();
          graphs.add(StoredGraph.newBuilder().setName(name).setProblem(problem).build());
        }
      }
    }
    return graphs;
  }

  void delete(String name) throws IOException {
    Path path = require(name);
    requireOurs(name, ERROR_REASON_DAMAGED_DATA, "remove it by hand if it is to go");
    Files.deleteIfExists(path);
    Disk.forceFolder(data.folder("graphs"));
  }

  /** Other programs' files end in ".graph" too, such as those of METIS. */
  private void requireOurs(String name, ErrorReason reason, String cure) {
    Path path = path(name);
    if (!isOurs(path) && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      throw Failure.of(
              reason,
              "graphs/%s in the data directory is a link, or no file that grapevine wrote, so it"
                  + " stays; %s",
              path.getFileName(),
              cure)
          .at("name");
    }
  }

  private static boolean isOurs(Path path) {
    try {
      return FileKind.GRAPH.marks(path);
    } catch (IOException e) {
      throw Failure.from(e);
    }
  }

  private static StoredGraph describe(Path path, String name) throws IOException {
    try (GraphFile file = GraphFile.open(path, name)) {
      return file.description();
    }
  }

  private List<String> names() {
    try {
      return Disk.list(data.folder("graphs")).stream()
          .map(path -> String.valueOf(path.getFileName()))
          .filter(file -> file.endsWith(ENDING))
          .map(file -> file.substring(0, file.length() - ENDING.length()))
          .filter(NAME.asMatchPredicate())
          .sorted()
          .toList();
    } catch (IOException e) {
      throw Failure.from(e);
    }
  }

  private Path path(String name) {
    return data.folder("graphs").resolve(name + ENDING);
  }

  private static Failure taken(String name) {
    return Failure.of(
            ERROR_REASON_ALREADY_EXISTS,
            "a graph named '%s' is stored already; choose another name, or add --replace",
            name)
        .at("name");
  }
}
