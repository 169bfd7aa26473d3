package dev.grapevine.formats;

/**
 * A number on each arc.
 *
 * @param position the column's place in the file, from 1, counting the tail and the head
 * @param weight whether probabilities come from this column
 * @param values indexed by the arcs into each node, with NaN where there is no number
 * @param firstOutsideUnit such as "line 5 has -1", or empty if all values lie in [0, 1]
 */
public record ArcColumn(
    String name, int position, boolean weight, float[] values, String firstOutsideUnit) {}
