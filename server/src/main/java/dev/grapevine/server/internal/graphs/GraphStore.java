package dev.grapevine.server.internal.graphs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_ALREADY_EXISTS;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_DAMAGED_DATA;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_GRAPH_NOT_FOUND;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_PERMISSION_DENIED;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.graphs.GraphNames.Place;
import dev.grapevine.server.internal.scheduling.Turn;
import dev.grapevine.server.internal.storage.DataDirectory;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.server.internal.storage.DiskSpace;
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
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The named graphs of the data directory. It keeps no state, so other processes may share it. */
public final class GraphStore {
  private final DataDirectory data;
  private final DiskSpace space;
  private final GraphNames names;

  @Inject
  GraphStore(DataDirectory data, DiskSpace space) {
    this.data = data;
    this.space = space;
    names = new GraphNames(data.folder("graphs"));
    space.add(owner -> Disk.sizes(names.ownedBy(owner).stream().map(Place::path).toList()));
  }

  /**
   * The stored graph that a caller means.
   *
   * @throws Failure if there is none
   */
  Place require(Caller caller, String name) {
    return names.find(caller, name).orElseThrow(() -> notFound(caller, name));
  }

  /** The identity of a stored graph, if there is one that opens. */
  Optional<String> identity(Place place) {
    try (GraphFile file = GraphFile.open(place.path(), place.name())) {
      return Optional.of(file.identity());
    } catch (IOException | Failure e) {
      return Optional.empty();
    }
  }

  /** Where an import goes. It refuses a name that is not allowed, or must not be replaced. */
  Place placeToStore(Caller caller, String name, boolean replace) {
    Optional<Place> existing = names.find(caller, name);
    if (existing.isEmpty() && !GraphNames.NAME.matcher(name).matches()) {
      throw Failure.invalid(
          "name",
          "%s is no name for a graph; use up to 100 letters, digits, dots, dashes and"
              + " underscores, starting with a letter or digit",
          Wording.quote(name));
    }
    Place place = existing.orElseGet(() -> names.place(caller, name));
    requireOurs(place, ERROR_REASON_ALREADY_EXISTS, "choose another name");
    if (!replace && existing.isPresent()) {
      throw taken(caller, place);
    }
    requireControl(caller, place);
    return place;
  }

  /** The graph that a deletion would remove. It refuses one that must stay. */
  Place placeToDelete(Caller caller, String name) {
    Place place = require(caller, name);
    requireControl(caller, place);
    requireOurs(place, ERROR_REASON_DAMAGED_DATA, "remove it by hand if it is to go");
    return place;
  }

  /** Stores a graph. When this returns, it survives a crash. */
  StoredGraph save(ImportGraphRequest request, LoadedGraph graph, Turn turn) throws IOException {
    Caller caller = turn.caller();
    long replaced =
        Disk.freedByRemoving(placeToStore(caller, request.getName(), request.getReplace()).path());
    data.sweep();
    try (DiskSpace.Claim claim = space.open(caller);
        Draft draft = data.draft()) {
      Runnable checkpoint =
          () -> {
            turn.checkpoint();
            claim.growTo(Math.max(0, draft.path().toFile().length() - replaced));
            space.requireRoom(draft.path(), 0);
          };
      GraphFile.write(draft.path(), graph, request.getGraph().getProbability(), checkpoint);
      // Writing the graph took time, in which a file may have appeared.
      Place place = placeToStore(caller, request.getName(), request.getReplace());
      StoredGraph stored = describe(draft.path(), place.nameFor(caller), place.owner());
      if (request.getReplace()) {
        draft.replace(place.path());
      } else if (!draft.create(place.path())) {
        throw taken(caller, place);
      }
      return stored;
    }
  }

  /** Every graph that a caller may see, with the problem of one that cannot be opened. */
  List<StoredGraph> list(Caller caller) throws IOException {
    List<StoredGraph> graphs = new ArrayList<>();
    for (Place place : names.visibleTo(caller).values()) {
      String name = place.nameFor(caller);
      try {
        graphs.add(describe(place.path(), name, place.owner()));
      } catch (IOException | Failure e) {
        if (place.exists()) {
          graphs.add(
              StoredGraph.newBuilder()
                  .setName(name)
                  .setOwner(place.owner().name())
                  .setProblem(Failure.from(e).getMessage())
                  .build());
        }
      }
    }
    return graphs;
  }

  void delete(Place place) throws IOException {
    Files.deleteIfExists(place.path());
    Disk.forceFolder(Objects.requireNonNull(place.path().getParent()));
  }

  private static void requireControl(Caller caller, Place place) {
    if (!caller.controls(place.owner())) {
      throw Failure.of(
              ERROR_REASON_PERMISSION_DENIED,
              "the graph '%s' is shared by all clients, so only a token with no name can replace or"
                  + " delete it",
              place.name())
          .at("name");
    }
  }

  /** Other programs' files end in ".graph" too, such as those of METIS. */
  private void requireOurs(Place place, ErrorReason reason, String cure) {
    Path path = place.path();
    if (!isOurs(path) && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      throw Failure.of(
              reason,
              "graphs/%s in the data directory is a link, or no file that grapevine wrote, so it"
                  + " stays; %s",
              names.folder().relativize(path),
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

  private static StoredGraph describe(Path path, String name, Caller owner) throws IOException {
    try (GraphFile file = GraphFile.open(path, name)) {
      return file.description().toBuilder().setOwner(owner.name()).build();
    }
  }

  private Failure notFound(Caller caller, String name) {
    Set<String> known;
    try {
      known = names.visibleTo(caller).keySet();
    } catch (IOException e) {
      return Failure.from(e);
    }
    List<String> ofClients = known.stream().filter(full -> full.endsWith(":" + name)).toList();
    return Failure.of(
            ERROR_REASON_GRAPH_NOT_FOUND,
            "no stored graph is named %s; %s",
            Wording.quote(name),
            known.isEmpty()
                ? "none has been imported"
                : Wording.suggest(name, ofClients.isEmpty() ? known : ofClients))
        .at("graph");
  }

  private static Failure taken(Caller caller, Place place) {
    return Failure.of(
            ERROR_REASON_ALREADY_EXISTS,
            "a graph named '%s' is stored already; choose another name%s",
            place.nameFor(caller),
            caller.controls(place.owner()) ? ", or add --replace" : "")
        .at("name");
  }
}
