package dev.grapevine.cli.network;

import dev.grapevine.v1.ReadGraphResponse.Arc;
import java.util.List;

/** The text of each part of a network's file, in the order in which the parts are written. */
interface Syntax {
  String start(List<Attribute> attributes);

  String node(Node node, List<Attribute> attributes);

  String betweenNodesAndArcs();

  /** Arcs are numbered from 0. */
  String arc(long number, Arc arc);

  String end();
}
