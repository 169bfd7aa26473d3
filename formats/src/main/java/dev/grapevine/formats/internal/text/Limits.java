package dev.grapevine.formats.internal.text;

/** What the readers refuse. Each limit is far above real files; docs/formats.md lists them. */
public final class Limits {
  /** Bytes in a line, or characters in one value of XML, JSON or GML. */
  public static final int LINE = 16 << 20;

  public static final int CELLS_IN_ROW = 100_000;
  public static final int NESTING = 100;
  public static final int NODES = 200_000_000;
  public static final int ARCS = 2_000_000_000;

  /** Nodes that a file may declare by a count alone. */
  public static final int UNMENTIONED_NODES = 10_000_000;

  /** Bytes in all ids and attribute values together. */
  public static final int TEXT = 1 << 30;

  /** Numeric columns on the arcs, beside the weight, that are kept. Others are left out. */
  public static final int ARC_COLUMNS = 8;

  /** Node attributes that are kept. Others are left out. */
  public static final int NODE_ATTRIBUTES = 256;

  /** Files in the zip that a workbook is. */
  public static final int PARTS = 100_000;

  /** Bytes of a workbook, of its sheet as text, or of a MATLAB variable: each is held whole. */
  static final int IN_MEMORY = 1 << 30;

  static final long UNPACKED = 256L << 30;

  /** A packed file may unpack to this many bytes, and {@link #PACKING_RATIO} times its own. */
  static final long UNPACKED_FREELY = 64 << 20;

  static final int PACKING_RATIO = 300;
  static final int PACKING_LAYERS = 3;

  private Limits() {}
}
