package dev.grapevine.formats.internal.matlab;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.adjacency.MatrixEntries;
import dev.grapevine.formats.internal.graph.GraphDraft;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.text.Container;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;

/**
 * Reads a MATLAB file: a square matrix or a list of arcs, and the variables that describe nodes.
 */
public final class MatReader {
  private static final Set<String> USUAL_NAMES =
      Set.of("a", "adj", "adjacency", "network", "net", "graph", "g", "w", "edges", "edgelist");

  private final Text text;
  private final GraphDraft draft;
  private final MatVariables variables;

  private MatReader(Text text, GraphDraft draft, MatVariables variables) {
    this.text = text;
    this.draft = draft;
    this.variables = variables;
  }

  public static GraphDraft read(Text text, GraphDraft draft) throws IOException {
    if (text.container() != Container.MATLAB) {
      throw text.origin().error("it is not a MATLAB file; pass another --format, or none");
    }
    new MatReader(text, draft, new MatVariables(text)).readGraph();
    return draft;
  }

  /** A variable's name without the structs that hold it. */
  static String ownName(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  private void readGraph() {
    String name = text.options().sheet().isEmpty() ? likeliest() : named(text.options().sheet());
    Matrix matrix = matrix(name);
    if (matrix.isComplex()) {
      throw text.origin().error("the matrix %s is complex; save its real part", quote(name));
    } else if (!isSquare(matrix)) {
      readArcs(name, matrix);
      return;
    }
    int size = matrix.getNumRows();
    draft.nodes().requireRoom(size, 0);
    if (matrix instanceof Sparse sparse
        && size - 2L * sparse.getNumNonZero() > Limits.UNMENTIONED_NODES) {
      throw text.origin()
          .error(
              "the matrix %s has %,d rows but %,d entries, and the limit is %,d unmentioned nodes;"
                  + " save its arcs as an edge list",
              quote(name), size, sparse.getNumNonZero(), Limits.UNMENTIONED_NODES);
    }
    // Row i is then node i of the draft.
    IntStream.rangeClosed(1, size).forEach(id -> draft.nodes().of(id));
    readEntries(name, matrix);
    MatAttributes attributes = new MatAttributes(text, draft.nodes(), size);
    variables.byName().forEach(attributes::add);
    draft.nameEnds("row", "column");
  }

  private void readEntries(String name, Matrix matrix) {
    int size = matrix.getNumRows();
    MatrixEntries entries = new MatrixEntries(draft);
    if (matrix instanceof Sparse sparse) {
      MatAttributes.forEach(
          sparse, text, (row, column, value, imaginary) -> entries.add(row, column, value, 0));
    } else {
      if (size == 3 && looksLikeArcs(matrix)) {
        text.note(
            "The 3 by 3 variable %s was read as an adjacency matrix, not as three arcs.",
            quote(name));
      }
      for (int column = 0; column < size; column++) {
        text.allowance().checkpoint();
        for (int row = 0; row < size; row++) {
          entries.add(row, column, matrix.getDouble(row, column), 0);
        }
      }
    }
    entries.finish();
  }

  private void readArcs(String name, Matrix matrix) {
    text.note("Each row of the variable %s was read as an arc.", quote(name));
    for (int row = 0; row < matrix.getNumRows(); row++) {
      int entry =
          draft.add(
              draft.nodes().of(matrix.getLong(row, 0)),
              draft.nodes().of(matrix.getLong(row, 1)),
              false);
      if (matrix.getNumCols() == 3) {
        draft.set(entry, "weight", matrix.getDouble(row, 2), row + 1L);
      }
    }
  }

  private String named(String wanted) {
    List<String> names = graphs();
    int index = Columns.indexOf(names, wanted);
    index = index >= 0 ? index : names.stream().map(MatReader::ownName).toList().indexOf(wanted);
    if (index < 0) {
      throw text.origin()
          .failure(
              InputException.Reason.INVALID_PARAMETER,
              0,
              format(
                  "--sheet names the variable %s, but those that can be a graph are %s",
                  quote(wanted), quote(names)));
    }
    return names.get(index);
  }

  /** Each test narrows the choice, unless it leaves none. */
  private String likeliest() {
    List<String> all = graphs();
    List<String> left = all;
    for (Predicate<String> test :
        List.<Predicate<String>>of(
            name -> USUAL_NAMES.contains(Columns.key(ownName(name))),
            name -> isSquare(matrix(name)),
            name -> matrix(name) instanceof Sparse)) {
      List<String> passed = left.stream().filter(test).toList();
      left = passed.isEmpty() ? left : passed;
    }
    String chosen = left.get(0);
    if (left.size() > 1) {
      throw text.origin()
          .error("several variables could be the graph (%s); name one with --sheet", quote(all));
    }
    // A narrow array with a row for each node describes them, and is no rival.
    int size = isSquare(matrix(chosen)) ? matrix(chosen).getNumRows() : -1;
    List<String> rivals =
        all.stream()
            .filter(name -> isSquare(matrix(name)) || matrix(name).getNumRows() != size)
            .toList();
    if (rivals.size() > 1) {
      text.note(
          "Of the variables %s, %s was read; --sheet chooses another.",
          quote(rivals), quote(chosen));
    }
    return chosen;
  }

  /** The variables that can be a graph, of which there is at least one. */
  private List<String> graphs() {
    List<String> names =
        variables.byName().entrySet().stream()
            .filter(entry -> mayBeGraph(entry.getKey(), entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (names.isEmpty()) {
      throw text.origin()
          .error(
              "the MATLAB file has no square matrix and no list of arcs%s; save one, as with A ="
                  + " adjacency(G)",
              variables.hasObjects() ? ", and objects such as a graph cannot be read" : "");
    }
    return names;
  }

  private Matrix matrix(String name) {
    return (Matrix) Objects.requireNonNull(variables.byName().get(name));
  }

  private static boolean mayBeGraph(String name, Array array) {
    return array instanceof Matrix matrix
        && matrix.getNumDimensions() == 2
        && !name.equals(MatAttributes.FACEBOOK_100)
        && (isSquare(matrix) || looksLikeArcs(matrix));
  }

  private static boolean isSquare(Matrix matrix) {
    return matrix.getNumRows() == matrix.getNumCols() && matrix.getNumRows() > 1;
  }

  /** Two columns of whole numbers that are not all 0 or 1, and perhaps a third of weights. */
  private static boolean looksLikeArcs(Matrix matrix) {
    if (matrix instanceof Sparse || matrix.getNumCols() < 2 || matrix.getNumCols() > 3) {
      return false;
    }
    int ends = 2 * matrix.getNumRows();
    return IntStream.range(0, ends)
            .mapToDouble(matrix::getDouble)
            .allMatch(id -> id >= 0 && id == Math.rint(id) && id < 0x1p63)
        && IntStream.range(0, ends).anyMatch(at -> matrix.getDouble(at) > 1);
  }
}
