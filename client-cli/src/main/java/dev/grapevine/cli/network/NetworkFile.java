package dev.grapevine.cli.network;

import dev.grapevine.cli.terminal.OutputFile;
import dev.grapevine.v1.ReadGraphResponse.Arc;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongConsumer;

/** A file for a whole network. It is written as the pieces arrive, so its size does not matter. */
public final class NetworkFile {
  private final Path path;
  private final Syntax syntax;

  private NetworkFile(Path path, Syntax syntax) {
    this.path = path;
    this.syntax = syntax;
  }

  /** Empty unless the name ends in {@code .gexf} or {@code .graphml}. */
  public static Optional<NetworkFile> at(Path path) {
    String name = path.toString().toLowerCase(Locale.ROOT);
    if (name.endsWith(".gexf")) {
      return Optional.of(new NetworkFile(path, new Gexf()));
    }
    return name.endsWith(".graphml")
        ? Optional.of(new NetworkFile(path, new GraphMl()))
        : Optional.empty();
  }

  public Path path() {
    return path;
  }

  /** {@code progress} hears how many arcs have been written. */
  public void save(Network network, LongConsumer progress) {
    OutputFile.writeText(path, out -> write(network, out, progress));
  }

  private void write(Network network, Writer out, LongConsumer progress) throws IOException {
    List<Attribute> attributes = Attribute.all(!network.chances().isEmpty());
    out.write(syntax.start(attributes));
    long arcs = 0;
    for (Network.Piece piece : network.pieces()) {
      for (Node node : piece.nodes()) {
        out.write(syntax.node(node, attributes));
      }
      for (Arc arc : piece.arcs()) {
        if (arcs == 0) {
          out.write(syntax.betweenNodesAndArcs());
        }
        out.write(syntax.arc(arcs++, arc));
      }
      progress.accept(arcs);
    }
    out.write((arcs == 0 ? syntax.betweenNodesAndArcs() : "") + syntax.end());
  }
}
