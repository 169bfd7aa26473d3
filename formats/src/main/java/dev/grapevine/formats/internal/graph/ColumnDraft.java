package dev.grapevine.formats.internal.graph;

import dev.grapevine.api.graph.NodeNames;
import dev.grapevine.engine.graph.internal.ArcSorter;
import dev.grapevine.engine.graph.internal.FloatColumn;
import dev.grapevine.formats.ArcColumn;
import dev.grapevine.formats.internal.text.Phrases;

/** A column of numbers on the arcs of a graph that is being read. */
public final class ColumnDraft {
  private final String name;
  private final int position;
  private final FloatColumn values = new FloatColumn();
  private float fallback = Float.NaN;
  private String firstOutsideUnit = "";

  ColumnDraft(String name, int position) {
    this.name = name;
    this.position = position;
  }

  /** Sets the value of an entry, which is NaN where the file has no number. */
  public void set(int entry, double value, long line) {
    values.set(entry, (float) value);
    if (!(value >= 0 && value <= 1) && firstOutsideUnit.isEmpty()) {
      firstOutsideUnit = "line " + line + " " + Phrases.has((float) value);
    }
  }

  /** Gives a value to the arcs that have none. */
  public void setDefault(double value) {
    fallback = (float) value;
  }

  String name() {
    return name;
  }

  /** What an entry adds to a sum: its value, or else the default, or else 1. */
  double addend(int entry) {
    float value = values.get(entry);
    return !Float.isNaN(value) ? value : Float.isNaN(fallback) ? 1 : fallback;
  }

  ArcColumn finish(ArcSorter.Sorted sorted, NodeNames names, boolean weight) {
    boolean summed = weight && sorted.sums().length > 0;
    float[] byArc = summed ? sorted.sums() : values.gather(sorted.entries());
    int outside = -1;
    for (int arc = byArc.length - 1; arc >= 0; arc--) {
      byArc[arc] = Float.isNaN(byArc[arc]) ? fallback : byArc[arc];
      outside = byArc[arc] >= 0 && byArc[arc] <= 1 ? outside : arc;
    }
    // A value on a dropped loop or repeat is no fault, and a sum is on no line.
    String fault = outside < 0 || summed ? "" : firstOutsideUnit;
    if (outside >= 0 && fault.isEmpty()) {
      fault = Phrases.arcHas(sorted.topology(), names, outside, byArc[outside]);
    }
    return new ArcColumn(name, position, weight, byArc, fault);
  }
}
