package dev.grapevine.server.internal.graphs;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.v1.ReadGraphRequest.Lookup;

/** Finds the nodes of a lookup, as a solve finds those of a parameter. */
public interface LookupReader {
  /** Reads on the request's account. {@code checkpoint} runs often, and throws to cancel. */
  NodeSet read(
      Lookup lookup, LoadedGraph graph, Inputs inputs, Account account, Runnable checkpoint);
}
