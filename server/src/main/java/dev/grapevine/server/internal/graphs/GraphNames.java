package dev.grapevine.server.internal.graphs;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.storage.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Which file a graph's name stands for. Each named client has names of its own, and may also use
 * the graphs that no named client imported. To a caller with no name, a client's graph is
 * OWNER:NAME.
 */
record GraphNames(Path folder) {
  /** No separator and no leading dot, so a name cannot leave the folder. */
  static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

  private static final Pattern FULL_NAME = Pattern.compile("(" + Caller.NAME + "):(" + NAME + ")");
  private static final String ENDING = ".graph";
  private static final String OWNER_MARK = "@";

  /** The place of one graph, which may be empty. */
  record Place(Caller owner, String name, Path path) {
    boolean exists() {
      return Files.exists(path);
    }

    String nameFor(Caller caller) {
      return owner.isNamed() && !owner.equals(caller) ? owner.name() + ":" + name : name;
    }
  }

  /** The graph that a caller means, if there is one that it may see. */
  Optional<Place> find(Caller caller, String name) {
    Matcher full = FULL_NAME.matcher(name);
    if (full.matches()) {
      Caller owner = new Caller(full.group(1));
      return Optional.of(place(owner, full.group(2)))
          .filter(place -> caller.controls(owner) && place.exists());
    }
    return NAME.matcher(name).matches()
        ? Stream.of(place(caller, name), place(Caller.UNNAMED, name))
            .filter(Place::exists)
            .findFirst()
        : Optional.empty();
  }

  /** The place of an owner's graph, by a name that has been checked. */
  Place place(Caller owner, String name) {
    return new Place(owner, name, folderOf(owner).resolve(name + ENDING));
  }

  /** The graphs that a caller may see, by the names that it knows them by. */
  Map<String, Place> visibleTo(Caller caller) throws IOException {
    Map<String, Place> places = new TreeMap<>();
    List<Caller> owners = new ArrayList<>(List.of(Caller.UNNAMED));
    owners.addAll(caller.isNamed() ? List.of(caller) : namedOwners());
    for (Caller owner : owners) {
      ownedBy(owner).forEach(place -> places.put(place.nameFor(caller), place));
    }
    return places;
  }

  List<Place> ownedBy(Caller owner) throws IOException {
    return entries(folderOf(owner))
        .filter(file -> file.endsWith(ENDING))
        .map(file -> file.substring(0, file.length() - ENDING.length()))
        .filter(NAME.asMatchPredicate())
        .map(name -> place(owner, name))
        .toList();
  }

  private List<Caller> namedOwners() throws IOException {
    return entries(folder)
        .filter(entry -> entry.startsWith(OWNER_MARK))
        .map(entry -> entry.substring(OWNER_MARK.length()))
        .filter(Caller.NAME.asMatchPredicate())
        .map(Caller::new)
        .toList();
  }

  private Path folderOf(Caller owner) {
    return owner.isNamed() ? folder.resolve(OWNER_MARK + owner.name()) : folder;
  }

  private static Stream<String> entries(Path folder) throws IOException {
    return Disk.list(folder).stream().map(path -> String.valueOf(path.getFileName()));
  }
}
