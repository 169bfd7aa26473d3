package dev.grapevine.server.internal.storage;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The folder of a job or of its draft, and which of the files in it a server wrote. */
public record JobFolder(Path path) {
  /** The name of a stored graph among the inputs. The others go by their SHA-256. */
  public static final String GRAPH = "graph";

  /** Its name instead, if a named client's job uses a graph that is not that client's. */
  public static final String SHARED_GRAPH = "shared-graph";

  private static final Pattern INPUT =
      Pattern.compile(GRAPH + "|" + SHARED_GRAPH + "|[0-9a-f]{64}");

  public Path request() {
    return path.resolve("request");
  }

  public Path status() {
    return path.resolve("status");
  }

  public Path inputs() {
    return path.resolve("inputs");
  }

  /** Whether it may be a job, if only a damaged one. */
  public boolean exists() {
    return Files.isDirectory(path) && !(Files.notExists(request()) && Files.notExists(status()));
  }

  /** Whether a server surely made it. Either file proves that, since the other may be damaged. */
  public boolean isOurs() throws IOException {
    return FileKind.JOB_REQUEST.marks(request()) || FileKind.JOB_STATUS.marks(status());
  }

  /** Whether it is a real folder, with nothing in it but what a job has. */
  public boolean holdsNothingElse() throws IOException {
    if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
      return false;
    }
    List<Path> entries = new ArrayList<>(Disk.list(path));
    if (Files.isDirectory(inputs(), NOFOLLOW_LINKS)) {
      entries.remove(inputs());
      entries.addAll(Disk.list(inputs()));
    }
    entries.removeAll(ownInputs());
    entries.removeAll(ownRecords());
    return entries.isEmpty();
  }

  /** Removes the job's graph and tables. */
  public void removeInputs() throws IOException {
    for (Path input : ownInputs()) {
      Files.deleteIfExists(input);
    }
    Disk.removeIfEmpty(inputs());
  }

  /** Removes the job's files, and the folder too unless someone put more into it. */
  public void remove() throws IOException {
    removeInputs();
    for (Path file : ownRecords()) {
      Files.deleteIfExists(file);
    }
    Disk.removeIfEmpty(path);
  }

  /** Removes it likewise, if a server surely made it. */
  public void removeIfOurs() throws IOException {
    if (isOurs()) {
      remove();
    }
  }

  /** The files of the job's graph and tables. */
  public List<Path> ownInputs() throws IOException {
    return Files.isDirectory(inputs(), NOFOLLOW_LINKS) ? Disk.files(inputs(), INPUT) : List.of();
  }

  /** The files of its request and its status. */
  public List<Path> ownRecords() {
    return List.of(status(), request()).stream().filter(Disk::isPlainFile).toList();
  }
}
