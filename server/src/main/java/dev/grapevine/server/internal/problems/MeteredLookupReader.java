package dev.grapevine.server.internal.problems;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.table.TableInput;
import dev.grapevine.formats.table.TableReader;
import dev.grapevine.server.internal.files.FileMessages;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.graphs.LoadedGraph;
import dev.grapevine.server.internal.graphs.LookupReader;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.v1.ReadGraphRequest.Lookup;
import java.util.List;
import java.util.Optional;

/** Reads a lookup as a node list of a problem, within the same memory budget. */
public final class MeteredLookupReader implements LookupReader {
  private static final Parameter<NodeSet> LIST = Parameter.nodes("lookups", "Nodes to find");

  @Override
  public NodeSet read(
      Lookup lookup, LoadedGraph graph, Inputs inputs, Account account, Runnable checkpoint) {
    try (TableMeter meter = new TableMeter(account, checkpoint, graph.graph().nodeCount())) {
      Optional<TableInput> table =
          Optional.of(lookup)
              .filter(Lookup::hasFile)
              .map(
                  given ->
                      new TableInput(
                          Optional.of(meter.watch(inputs.source(given.getFile()))),
                          given.getKeyColumn(),
                          List.of(),
                          FileMessages.textOptions(given.getText()),
                          Optional.empty()));
      Parameter<NodeSet> list = lookup.getRole().isEmpty() ? LIST : LIST.withRole(lookup.getRole());
      return new TableReader(graph.data(), note -> {}).nodes(list, lookup.getIdsList(), table);
    }
  }
}
