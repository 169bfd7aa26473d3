package dev.grapevine.formats;

import dev.grapevine.formats.internal.graph.Format;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.graph.Progress;
import dev.grapevine.formats.internal.text.Text;
import java.util.Optional;

/** Reads a graph file, packed or not, in any format and encoding. */
public final class GraphReader {
  private GraphReader() {}

  /**
   * Reads a graph. Its nodes are numbered by decreasing out-degree, then by first appearance.
   *
   * @throws InputException if the file is damaged, ambiguous or past a limit
   */
  public static GraphData read(Source source, ReadOptions options, ReadMonitor monitor) {
    Optional<Format> given = Format.named(options.format());
    Progress progress = new Progress(monitor);
    return Text.read(
        source,
        Text.GRAPH,
        options.text(),
        progress::parsed,
        text -> {
          Format format = given.isPresent() ? given.get() : Format.detect(text);
          return format.read(text, new GraphDraft(text, options, progress)).finish(format);
        });
  }
}
