package dev.grapevine.server.internal.graphs;

import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.files.Uploads;
import dev.grapevine.v1.File;
import jakarta.inject.Inject;
import java.nio.file.Path;

/** The uploads and stored graphs that the server holds now. */
public final class CurrentInputs implements Inputs {
  private final Uploads uploads;
  private final GraphStore graphs;

  @Inject
  CurrentInputs(Uploads uploads, GraphStore graphs) {
    this.uploads = uploads;
    this.graphs = graphs;
  }

  @Override
  public Path upload(File file) {
    return uploads.require(file);
  }

  @Override
  public Path storedGraph(String name) {
    return graphs.require(name);
  }
}
