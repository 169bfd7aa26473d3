package dev.grapevine.server.internal.files;

import dev.grapevine.formats.Source;
import dev.grapevine.v1.File;
import java.nio.file.Path;

/** Finds what a request refers to: on the server now, or as a job has kept it. */
public interface Inputs {
  /**
   * The uploaded file with the hash that the message gives.
   *
   * @throws Failure if there is none
   */
  Path upload(File file);

  /**
   * The file of a stored graph.
   *
   * @throws Failure if there is none
   */
  Path storedGraph(String name);

  /** Whether a stored graph belongs to no named client. */
  boolean isShared(String name);

  /** The bytes of a file, whether it was uploaded or came within the request. */
  default Source source(File file) {
    String name = FileMessages.name(file);
    return file.hasContent()
        ? new Source(name, file.getContent().size(), file.getContent()::newInput)
        : Source.of(name, upload(file));
  }
}
