package dev.grapevine.cli.session;

import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.OutputFile;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Graph;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files that the user named, each sent to the server once. */
public final class Inputs {
  private static final Path STANDARD_INPUT = Path.of("-");

  private final Session session;
  private final Map<Path, File> sent = new LinkedHashMap<>();
  private boolean mayHaveMissedFile;

  Inputs(Session session) {
    this.session = session;
  }

  /** Sends a file, or standard input for "-". */
  public File send(Path path) {
    return sent.computeIfAbsent(path, this::transfer);
  }

  /** Reads the value of {@code --graph}: a file if there is one, else a stored graph's name. */
  public Graph.Builder graph(String fileOrName) {
    // Not a Path, which on Windows cannot hold the colon of OWNER:NAME.
    java.io.File local = new java.io.File(fileOrName);
    if (fileOrName.matches("([a-z0-9][a-z0-9._@-]{0,29}:)?[A-Za-z0-9][\\w.-]{0,99}")
        && (!local.exists() || local.isDirectory())) {
      mayHaveMissedFile = true;
      return Graph.newBuilder().setName(fileOrName);
    }
    return Graph.newBuilder().setFile(send(Path.of(fileOrName)));
  }

  /** Whether something was taken for a stored graph's name because no such file exists. */
  public boolean mayHaveMissedFile() {
    return mayHaveMissedFile;
  }

  /** Refuses outputs that cannot be written, or would overwrite an input or each other. */
  public void checkOutputs(List<Path> outputs) {
    List<Path> taken = new ArrayList<>(sent.keySet());
    for (Path output : outputs) {
      OutputFile.check(output);
      if (taken.stream().anyMatch(other -> overwrites(output, other))) {
        throw CommandException.badInput(
            output
                + " is named twice, and would be overwritten; choose another name for the output");
      }
      taken.add(output);
    }
  }

  private static boolean overwrites(Path output, Path other) {
    try {
      return Files.isSameFile(output, other)
          && (Files.isRegularFile(output) || Files.notExists(output));
    } catch (IOException notThereYet) {
      return output.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
  }

  private File transfer(Path path) {
    if (Files.isDirectory(path)) {
      throw CommandException.badInput("cannot read " + path + ": it is a folder; name a file");
    }
    session.terminal().status("reading " + path);
    try {
      if (path.equals(STANDARD_INPUT)) {
        return session.client().send("standard input", session.terminal().in());
      }
      if (session.isRemote()) {
        return session.client().send(path);
      }
      // A server that has just started has no files, so hashing first would only cost time.
      try (InputStream in = Files.newInputStream(path)) {
        return session.client().send(path.toString(), in);
      }
    } catch (IOException e) {
      throw CommandException.unreadable(path, e);
    }
  }
}
