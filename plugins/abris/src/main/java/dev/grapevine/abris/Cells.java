package dev.grapevine.abris;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The nodes, sorted into cells whose members are in just the same groups. Where groups do not
 * overlap, a cell is a group or the nodes that are in none.
 */
final class Cells {
  private final int[] cellOf;
  private final int[] sizes;
  private final List<int[]> shares = new ArrayList<>();

  Cells(FairSpread model) {
    cellOf = new int[model.graph().nodeCount()];
    int labels = 1;
    for (int group = 0; group < model.everyone(); group++) {
      Int2IntOpenHashMap inside = new Int2IntOpenHashMap();
      for (int node : model.groups().members(group)) {
        inside.putIfAbsent(cellOf[node], labels + inside.size());
        cellOf[node] = inside.get(cellOf[node]);
      }
      labels += inside.size();
    }
    int[] numbers = new int[labels];
    Arrays.fill(numbers, -1);
    for (int node = 0; node < cellOf.length; node++) {
      if (numbers[cellOf[node]] < 0) {
        numbers[cellOf[node]] = shares.size();
        IntArrayList own = new IntArrayList();
        model.forEachShare(node, own::add);
        shares.add(own.toIntArray());
      }
      cellOf[node] = numbers[cellOf[node]];
    }
    sizes = new int[count()];
    Arrays.stream(cellOf).forEach(cell -> sizes[cell]++);
  }

  int count() {
    return shares.size();
  }

  int of(int node) {
    return cellOf[node];
  }

  /** The mean over all nodes of the absolute value of their cell's weight. */
  double meanMagnitude(double[] weights) {
    double sum = 0;
    for (int cell = 0; cell < sizes.length; cell++) {
      sum += sizes[cell] * Math.abs(weights[cell]);
    }
    return sum / cellOf.length;
  }

  /** The shares in which the cell counts: its groups, and then all nodes. No one may change it. */
  int[] shares(int cell) {
    return shares.get(cell);
  }
}
