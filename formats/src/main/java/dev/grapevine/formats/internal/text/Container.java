package dev.grapevine.formats.internal.text;

/** What a file is once it is unpacked, judged by its first bytes. */
public enum Container {
  /** Text, or else something that is not read. */
  PLAIN,
  /** An Office package, which is read if it is a workbook. */
  OFFICE,
  MATLAB;

  private static final int FIRST_ZIP_NAME_AT = 30;
  private static final int MATLAB_VERSION_AT = 124;
  private static final String[] OFFICE_PARTS = {
    "[Content_Types].xml", "_rels/", "docProps/", "xl/", "customXml/", "[trash]/"
  };

  /** Takes the bytes as ISO 8859-1. */
  static Container of(String start) {
    for (String part : OFFICE_PARTS) {
      if (start.startsWith("PK\3\4") && start.startsWith(part, FIRST_ZIP_NAME_AT)) {
        return OFFICE;
      }
    }
    return start.startsWith("\0\1IM", MATLAB_VERSION_AT)
            || start.startsWith("\1\0MI", MATLAB_VERSION_AT)
        ? MATLAB
        : PLAIN;
  }
}
