package dev.grapevine.formats.internal.matlab;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.graph.NodeDraft;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.text.Phrases;
import dev.grapevine.formats.internal.text.Text;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;

/** Makes node attributes of the variables that have a row, or a value, for each node. */
final class MatAttributes {
  /** The variable in which the Facebook100 networks describe their people. */
  static final String FACEBOOK_100 = "local_info";

  private static final List<String> FACEBOOK_100_COLUMNS =
      List.of("status", "gender", "major", "minor", "dorm", "year", "high_school");
  private static final Set<String> NAMES = Set.of("names", "labels", "nodenames", "nodelabels");

  /** A wider array holds features, by which no one groups. */
  private static final int MOST_COLUMNS = 32;

  private final Text text;
  private final NodeDraft nodes;
  private final int size;

  MatAttributes(Text text, NodeDraft nodes, int size) {
    this.text = text;
    this.nodes = nodes;
    this.size = size;
  }

  /** Visits the entries of a sparse matrix, whose indexes the library does not check. */
  static void forEach(Sparse sparse, Text text, Sparse.SparseConsumer visitor) {
    long[] left = {sparse.getNumNonZero()};
    try {
      sparse.forEach(
          (row, column, value, imaginary) -> {
            if (row < 0 || row >= sparse.getNumRows() || left[0]-- <= 0) {
              throw new IndexOutOfBoundsException(row);
            }
            visitor.accept(row, column, value, imaginary);
          });
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      throw text.origin().error("a sparse matrix in the MATLAB file is damaged; save it again");
    }
  }

  void add(String variable, Array array) {
    String name = MatReader.ownName(variable);
    if (array.getNumDimensions() != 2) {
      return;
    }
    boolean lying = array.getNumRows() == 1 && array.getNumCols() == size;
    if (array instanceof Char rows) {
      for (int node = 0; rows.getNumRows() == size && node < size; node++) {
        nodes.set(node, textName(name), rows.getRow(node), 0);
      }
    } else if (array instanceof Sparse sparse) {
      if (sparse.getNumRows() == size && sparse.getNumCols() != size) {
        addSparse(name, sparse);
      }
    } else if (lying || array.getNumRows() == size) {
      int columns = lying ? 1 : array.getNumCols();
      boolean facebook = name.equals(FACEBOOK_100);
      if (columns <= MOST_COLUMNS && (columns != size || facebook || array instanceof Cell)) {
        addColumns(name, array, columns, facebook && columns == FACEBOOK_100_COLUMNS.size());
      }
    }
  }

  private void addColumns(String name, Array array, int columns, boolean facebook) {
    for (int column = 0; column < columns; column++) {
      String attribute =
          facebook
              ? FACEBOOK_100_COLUMNS.get(column)
              : columns > 1
                  ? name + "_" + (column + 1)
                  : array instanceof Cell ? textName(name) : name;
      for (int node = 0; node < size; node++) {
        String value = value(array, column * size + node);
        nodes.set(node, attribute, facebook && value.equals("0") ? "" : value, 0);
      }
    }
    if (facebook) {
      text.note(
          "The columns of %s were named as in Facebook100, where 0 stands for no value.",
          quote(name));
    }
  }

  /** One column is a value for each node. Several are groups, if no node is in two. */
  private void addSparse(String name, Sparse sparse) {
    BitSet seen = new BitSet();
    forEach(sparse, text, (row, column, value, imaginary) -> seen.set(row));
    if (seen.cardinality() == sparse.getNumNonZero()) {
      forEach(
          sparse,
          text,
          (row, column, value, imaginary) ->
              nodes.set(
                  row, name, Phrases.number(sparse.getNumCols() == 1 ? value : column + 1), 0));
    }
  }

  private static String textName(String name) {
    return NAMES.contains(Columns.key(name)) ? "name" : name;
  }

  private static String value(Array array, int index) {
    if (array instanceof Cell cell) {
      Array inner = cell.get(index);
      if (inner instanceof Char word) {
        return word.getNumDimensions() == 2 && word.getNumRows() == 1 ? word.getRow(0) : "";
      }
      return inner instanceof Matrix && !(inner instanceof Sparse) && inner.getNumElements() == 1
          ? value(inner, 0)
          : "";
    } else if (array instanceof Matrix matrix && !Double.isNaN(matrix.getDouble(index))) {
      double value = matrix.getDouble(index);
      // An id of 64 bits has more digits than a double.
      return Math.abs(value) >= 1e15 && Math.abs(value) < 0x1p63
          ? Long.toString(matrix.getLong(index))
          : Phrases.number(value);
    }
    return "";
  }
}
