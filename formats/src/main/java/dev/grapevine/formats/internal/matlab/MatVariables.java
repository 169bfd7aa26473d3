package dev.grapevine.formats.internal.matlab;

import dev.grapevine.formats.internal.text.Allowance;
import dev.grapevine.formats.internal.text.LibraryFaults;
import dev.grapevine.formats.internal.text.Text;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/**
 * The variables of a MATLAB file of version 5 to 7. The library allocates whatever a file declares,
 * so it gets each variable only once that is unpacked and checked.
 */
final class MatVariables {
  private static final int HEADER_BYTES = 128;
  private static final int SUBSYSTEM_OFFSET_AT = 116;
  private static final int COMPRESSED = 15;

  /** The library's own allocator goes outside the heap, and so outside the budget. */
  private static final BufferAllocator ON_HEAP =
      new BufferAllocator() {
        @Override
        public ByteBuffer allocate(int bytes) {
          return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
      };

  private final Text text;
  private final Allowance allowance;
  private final Map<String, Array> byName = new LinkedHashMap<>();
  private boolean hasObjects;

  MatVariables(Text text) throws IOException {
    this.text = text;
    allowance = text.allowance();
    byte[] file;
    try (InputStream in = text.binary()) {
      file = allowance.readAll(in);
    }
    LibraryFaults.asDamage("MATLAB file", text.origin(), allowance, () -> readAll(file));
  }

  /** The arrays in the file's order. A field of a struct has a name such as "Problem.A". */
  Map<String, Array> byName() {
    return byName;
  }

  /** Whether a variable was left out for being an object, such as a graph, a table or a string. */
  boolean hasObjects() {
    return hasObjects;
  }

  private Map<String, Array> readAll(byte[] file) throws IOException {
    byte[] header = Arrays.copyOf(file, HEADER_BYTES);
    Arrays.fill(header, SUBSYSTEM_OFFSET_AT, SUBSYSTEM_OFFSET_AT + Long.BYTES, (byte) 0);
    ByteOrder order =
        header[HEADER_BYTES - 1] == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    ByteBuffer rest = ByteBuffer.wrap(file).order(order).position(HEADER_BYTES);
    while (rest.remaining() >= MatElement.TAG_BYTES) {
      int type = rest.getInt();
      int length = rest.getInt();
      if (length < 0 || length > rest.remaining()) {
        throw new EOFException();
      }
      byte[] variable;
      if (type == COMPRESSED) {
        try (InputStream in =
            new InflaterInputStream(new ByteArrayInputStream(file, rest.position(), length))) {
          variable = allowance.readAll(in);
        }
      } else {
        allowance.hold(length);
        variable =
            Arrays.copyOfRange(
                file, rest.position() - MatElement.TAG_BYTES, rest.position() + length);
      }
      rest.position(rest.position() + length);
      if (new MatArrayCheck(text.origin(), allowance)
          .passes(ByteBuffer.wrap(variable).order(order))) {
        parse(header, variable);
      } else {
        hasObjects = true;
      }
    }
    return byName;
  }

  private void parse(byte[] header, byte[] variable) throws IOException {
    allowance.hold(variable.length);
    InputStream in =
        new SequenceInputStream(
            new ByteArrayInputStream(header), new ByteArrayInputStream(variable));
    for (MatFile.Entry entry :
        Mat5.newReader(Sources.wrapInputStream(in))
            .setBufferAllocator(ON_HEAP)
            .readMat()
            .getEntries()) {
      add(entry.getName(), entry.getValue());
    }
  }

  private void add(String name, Array array) {
    allowance.hold(name.length());
    if (array instanceof Struct struct && struct.getNumElements() == 1) {
      struct.getFieldNames().forEach(field -> add(name + "." + field, struct.get(field)));
    } else if (!name.isEmpty()) {
      byName.put(name, array);
    }
  }
}
