package dev.grapevine.server.internal.graphs;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.files.Uploads;
import dev.grapevine.v1.File;
import jakarta.inject.Inject;
import java.nio.file.Path;

/** The uploads and stored graphs that the server holds now. */
public final class CurrentInputs {
  private final Uploads uploads;
  private final GraphStore graphs;

  @Inject
  CurrentInputs(Uploads uploads, GraphStore graphs) {
    this.uploads = uploads;
    this.graphs = graphs;
  }

  /** Those that a client may use. */
  public Inputs of(Caller caller) {
    return new Inputs() {
      @Override
      public Path upload(File file) {
        return uploads.require(caller, file);
      }

      @Override
      public Path storedGraph(String name) {
        return graphs.require(caller, name).path();
      }

      @Override
      public boolean isShared(String name) {
        return !graphs.require(caller, name).owner().isNamed();
      }
    };
  }
}
