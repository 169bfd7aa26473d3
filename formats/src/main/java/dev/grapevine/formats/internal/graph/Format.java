package dev.grapevine.formats.internal.graph;

import dev.grapevine.formats.internal.edgelist.EdgeListReader;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/** The formats of graph files. A reader's classes load only when it is used. */
public enum Format {
  EDGELIST,
  KONECT;

  /** The format that the user named, if any. */
  public static Optional<Format> named(String name) {
    return Optional.empty();
  }

  /** Tells the format by the content. */
  public static Format detect(Text text) {
    return EDGELIST;
  }

  /** Reads a text into a draft, which it returns, or into a fresh one if it had to start again. */
  public GraphDraft read(Text text, GraphDraft draft) throws IOException {
    return EdgeListReader.read(text, draft);
  }

  /** The name that {@code --format} takes. */
  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
