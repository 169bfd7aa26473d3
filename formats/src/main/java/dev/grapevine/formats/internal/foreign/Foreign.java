package dev.grapevine.formats.internal.foreign;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.text.Origin;

/**
 * A kind of file that is known, and is not read.
 *
 * @param kind such as "a PDF document"
 * @param cure the step that settles it
 */
public record Foreign(String kind, String cure) {
  static final String EXPORT = "export its data as CSV";
  static final String RESAVE = "save it as .xlsx or CSV";
  static final String COPY_TABLE =
      "copy its table into a spreadsheet, and save that as .xlsx or CSV";
  static final String UNPACK = "unpack it, and name the file inside";
  static final String CONVERT = "convert it to GraphML or an edge list";
  static final String FROM_R = "load it in R, and save it with write.csv, or igraph's write_graph";
  static final String FROM_NUMPY =
      "load it in Python, and save it with numpy.savetxt, or scipy.io.mmwrite if it is sparse";
  static final String FROM_PYTHON =
      "load it in Python, and save it with pandas' to_csv, or NetworkX's write_graphml";

  static String byPandas(String function) {
    return "convert it to CSV, as with pandas." + function + ".to_csv('out.csv', index=False)";
  }

  public InputException refusal(Origin origin) {
    return origin.error("it is %s; %s", kind, cure);
  }
}
