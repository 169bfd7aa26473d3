package dev.grapevine.formats;

import dev.grapevine.formats.internal.graph.Format;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.graph.Progress;
import dev.grapevine.formats.internal.text.JointReserve;
import dev.grapevine.formats.internal.text.Text;

/** Reads a graph file, packed or not, in any format and encoding. */
public final class GraphReader {
  private GraphReader() {}

  /**
   * Reads a graph. Its nodes are numbered by decreasing out-degree, then by first appearance.
   *
   * @throws InputException if the file is damaged, ambiguous or past a limit
   */
  public static GraphData read(Source source, ReadOptions options, ReadMonitor monitor) {
    JointReserve reserve = new JointReserve(monitor);
    Progress progress = new Progress(reserve);
    return Text.read(
        new Source(source.name(), source.size(), source.opener(), reserve.ofFile()),
        Text.GRAPH,
        options.text(),
        progress::parsed,
        text -> {
          Format format = Format.of(text, options);
          return format.read(text, new GraphDraft(text, options, progress)).finish(format);
        });
  }
}
