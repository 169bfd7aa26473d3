package dev.grapevine.formats.internal.foreign;

import static dev.grapevine.formats.internal.foreign.Foreign.COPY_TABLE;
import static dev.grapevine.formats.internal.foreign.Foreign.EXPORT;
import static dev.grapevine.formats.internal.foreign.Foreign.FROM_NUMPY;
import static dev.grapevine.formats.internal.foreign.Foreign.FROM_PYTHON;
import static dev.grapevine.formats.internal.foreign.Foreign.FROM_R;
import static dev.grapevine.formats.internal.foreign.Foreign.RESAVE;
import static dev.grapevine.formats.internal.foreign.Foreign.UNPACK;
import static dev.grapevine.formats.internal.foreign.Foreign.byPandas;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells the binary files that are not read by their first bytes. */
public final class BinaryKinds {
  private static final String TO_VERSION_7 = "save it again in MATLAB, with save(FILE, '-v7')";
  private static final String OFFICE = "\\xd0\\xcf\\x11\\xe0";

  private record Sign(String start, String kind, String cure) {}

  private static final List<Sign> SIGNS =
      List.of(
          new Sign("PAR[1E]", "a Parquet file", byPandas("read_parquet(FILE)")),
          new Sign("ARROW1|FEA1", "an Arrow or Feather file", byPandas("read_feather(FILE)")),
          new Sign("\\xff{4}..\\x00\\x00\\x10\\x00", "an Arrow stream", EXPORT),
          new Sign("ORC", "an ORC file", byPandas("read_orc(FILE)")),
          new Sign("Obj\\x01", "an Avro file", EXPORT),
          new Sign("SQLite format 3", "an SQLite database", "export a table as CSV"),
          new Sign(".{8}DUCK", "a DuckDB database", "export a table as CSV"),
          new Sign(".{4}Standard (Jet|ACE)", "an Access database", "export a table as CSV"),
          new Sign("PGDMP", "a PostgreSQL dump", "restore it, and export a table as CSV"),
          new Sign("MATLAB 7\\.3", "a MATLAB 7.3 file, which is HDF5", TO_VERSION_7),
          new Sign(
              "[\\x00-\\x34]\\x00{3}.{8}[\\x00\\x01]\\x00{3}[\\x02-\\x40]\\x00{3}[A-Za-z]\\w*\\x00",
              "a MATLAB 4 file", TO_VERSION_7),
          new Sign("Octave-1-[LB]", "an Octave file", "save it again with save('-v7', FILE)"),
          new Sign("(.{512})?\\x89HDF", "an HDF5 file", EXPORT),
          new Sign("CDF[\\x01\\x02\\x05]", "a NetCDF file", EXPORT),
          new Sign("\\x93NUMPY", "a NumPy array (.npy)", FROM_NUMPY),
          new Sign("\\x80[\\x02-\\x05]|[]}]q[\\x00\\x01]", "a Python pickle", FROM_PYTHON),
          new Sign("RD[XB][23]\n", "an R workspace (.RData)", FROM_R),
          new Sign("[XB]\n\\x00{0,3}[\\x02\\x03]", "an R object (.rds)", FROM_R),
          new Sign("\\$FL[23]", "an SPSS file (.sav)", byPandas("read_spss(FILE)")),
          new Sign(
              "<stata_dta>|[\\x69-\\x73][\\x01\\x02]\\x01\\x00",
              "a Stata file (.dta)",
              byPandas("read_stata(FILE)")),
          new Sign(
              "\\x00{12}\\xc2\\xea\\x81\\x60|HEADER RECORD\\*{7}",
              "a SAS file", byPandas("read_sas(FILE)")),
          new Sign("\\xe2\\x9b\\xbe gt", "a graph-tool file (.gt)", "save it as GraphML"),
          new Sign(
              OFFICE + ".*E\\x00n\\x00c\\x00r\\x00y\\x00p\\x00t",
              "an Office file with a password",
              "save it without one"),
          new Sign(
              OFFICE,
              "an Excel 97-2003 workbook (.xls), another old Office file, or one with a password",
              RESAVE + ", with no password"),
          new Sign("%PDF-", "a PDF document", COPY_TABLE),
          new Sign("7z\\xbc\\xaf", "a 7z archive", UNPACK),
          new Sign("Rar!\\x1a", "a RAR archive", UNPACK),
          new Sign("\\x04\\x22\\x4d\\x18", "packed with LZ4", UNPACK),
          new Sign("\\xff\\x06\\x00\\x00sNaPpY", "packed with Snappy", UNPACK),
          new Sign("\\x1f\\x9d", "packed with compress (.Z)", UNPACK),
          new Sign("LZIP|\\x5d\\x00\\x00.{2}\\xff{8}", "packed with LZMA", UNPACK),
          new Sign(
              "\\x89PNG|\\xff\\xd8\\xff|GIF8[79]a|II\\*\\x00|MM\\x00\\*|RIFF.{4}WEBP",
              "an image", "name the file of the data that it shows"),
          new Sign(
              "\\x00\\x05\\x16\\x07|\\x00{3}\\x01Bud1|book\\x00{4}mark|L\\x00{3}\\x01\\x14\\x02",
              "a shortcut, or what the system keeps beside a file", "name the file itself"));

  private BinaryKinds() {}

  /** The kind of a file that is not text, from its first bytes as ISO 8859-1. */
  public static Optional<Foreign> of(String start) {
    return SIGNS.stream()
        .filter(sign -> Pattern.compile(sign.start(), Pattern.DOTALL).matcher(start).lookingAt())
        .map(sign -> new Foreign(sign.kind(), sign.cure()))
        .findFirst();
  }

  /** The kind of a zip that has an entry of this name, if it is some program's own file. */
  public static Optional<Foreign> ofZipWith(String entry) {
    Foreign kind = null;
    if (entry.equals("xl/workbook.bin")) {
      kind = new Foreign("a binary Excel workbook (.xlsb)", RESAVE);
    } else if (entry.startsWith("word/")) {
      kind = new Foreign("a Word document (.docx)", COPY_TABLE);
    } else if (entry.startsWith("ppt/")) {
      kind = new Foreign("a PowerPoint presentation (.pptx)", COPY_TABLE);
    } else if (List.of("mimetype", "META-INF/manifest.xml").contains(entry)) {
      kind = new Foreign("an OpenDocument file, such as a spreadsheet (.ods)", RESAVE);
    } else if (entry.endsWith(".iwa")) {
      kind = new Foreign("an Apple Numbers or Pages file", "export it as .xlsx or CSV");
    } else if (entry.endsWith(".npy")) {
      kind = new Foreign("a NumPy or SciPy archive (.npz)", FROM_NUMPY);
    } else if (entry.endsWith("/data.pkl")) {
      kind = new Foreign("a PyTorch file", FROM_PYTHON);
    } else if (entry.equals("Project_xml") || entry.matches("Workspace_\\d+_\\w+")) {
      kind = new Foreign("a Gephi project (.gephi)", "export the graph as GEXF or GraphML");
    } else if (entry.startsWith("CytoscapeSession")) {
      kind = new Foreign("a Cytoscape session (.cys)", "export the network as GraphML");
    }
    return Optional.ofNullable(kind);
  }
}
