package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.attribute;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static dev.grapevine.formats.Fixtures.resource;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files were saved by SciPy and by Octave. */
class MatlabTest {
  private static final String ARCS = "1>2 1>3 1>4 2>3 2>5 3>5 4>1 5>6";
  private static final String WEIGHTED =
      "1>2:0.1 1>3:0.2 1>4:0.3 2>3:0.4 2>5:0.8 3>5:0.5 4>1:0.7 5>6:0.6";
  private static final int CELL = 1;
  private static final int SPARSE = 5;
  private static final int DOUBLE = 6;

  @ParameterizedTest
  @ValueSource(
      strings = {"logical", "sparse-logical", "edges", "octave6", "octave7", "octave-logical"})
  void readsArcs(String name) {
    assertThat(arcs(read(mat(name)))).isEqualTo(ARCS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sparse", "dense", "struct", "blog"})
  void readsWeights(String name) {
    assertThat(arcs(read(mat(name)))).isEqualTo(WEIGHTED);
  }

  @Test
  void makesAttributesOfWhatHasAValueForEachNode() {
    GraphData school = read(mat("school"));

    assertThat(school.reading().directed()).isFalse();
    assertThat(attribute(school, "local_info_2")).isEqualTo("1=2 2=1 3=2");
    assertThat(attribute(read(mat("sparse")), "team")).isEqualTo("1=1 2=1 3=1 4=2 5=2 6=2");
    assertThat(attribute(read(mat("blog")), "group")).isEqualTo("1=1 2=1 3=1 4=2 5=2 6=2");
    assertThat(attribute(read(mat("octave7")), "name"))
        .isEqualTo("1=ana 2=bo 3=cy 4=dee 5=eli 6=Zoë");
    assertThat(attribute(read(mat("dense")), "who")).startsWith("1=ana 2=bo 3=cy ");
  }

  @Test
  void namesTheColumnsOfFacebook100() {
    GraphData data =
        read(
            file(
                array("A", DOUBLE, 2, 2, bytes(0, 1, 1, 0)),
                array(
                    "local_info", DOUBLE, 2, 7, bytes(1, 2, 2, 0, 3, 3, 4, 4, 5, 6, 7, 8, 9, 9))));

    assertThat(attribute(data, "status")).isEqualTo("1=1 2=2");
    assertThat(attribute(data, "gender")).isEqualTo("1=2");
    assertThat(attribute(data, "year")).isEqualTo("1=7 2=8");
    assertThat(notes(data)).contains("Facebook100");
  }

  @Test
  void readsASparseLogicalMatrixAsMatlabSavesIt() {
    // It declares room for 10 entries, and calls its two bytes doubles.
    byte[] matrix =
        element(
            14,
            ints(6, 0x200 | SPARSE, 10),
            ints(5, 3, 3),
            element(1, "A".getBytes(US_ASCII)),
            ints(5, 0, 1),
            ints(5, 0, 0, 1, 2),
            element(9, new byte[] {1, 1}));

    assertThat(arcs(read(file(matrix)))).isEqualTo("1>2 2>3");
  }

  @Test
  void asksWhichVariableIsTheGraph() {
    assertRefused(() -> read(mat("two")), "'likes', 'asks'", "--sheet");
    assertThat(arcs(read(mat("two"), "sheet=likes"))).isEqualTo(WEIGHTED);
    assertRefused(() -> read(mat("two"), "sheet=B"), "'B'", "'likes', 'asks'");
    assertRefused(() -> read(mat("none")), "no square matrix");
    assertRefused(() -> read(file(array("G", 17, 1, 1))), "objects", "adjacency(G)");
    assertRefused(() -> read("1 2\n", "format=mat"), "not a MATLAB file");
  }

  @Test
  void refusesATinyFileThatDeclaresOrUnpacksToAHugeOne() throws IOException {
    assertRefused(() -> read(file(array("C", CELL, 40_000, 40_000))), "damaged");
    assertRefused(() -> read(file(array("A", DOUBLE, 40_000, 40_000, bytes(1)))), "damaged");
    assertRefused(
        () -> read(file(array("A", SPARSE, 1 << 30, 1 << 30, ints(5, 0), ints(5, 0, 1), bytes(1)))),
        "damaged");
    assertRefused(
        () -> read(file(array("A", SPARSE, 2, 2, ints(5, 7), ints(5, 0, 1, 1), bytes(1)))),
        "damaged");
    byte[] nested = array("", DOUBLE, 1, 1, bytes(1));
    for (int depth = 0; depth < 200; depth++) {
      nested = array("C", CELL, 1, 1, nested);
    }
    byte[] deep = file(nested);
    assertRefused(() -> read(deep), "nest");
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      for (int part = 0; part < 120; part++) {
        out.write(new byte[1 << 20]);
      }
    }
    byte[] bomb = file(element(15, packed.toByteArray()));
    assertRefused(() -> read(bomb), "300 times");
    assertRefused(() -> read(bomb, ""), "over the budget");
  }

  private static byte[] mat(String name) {
    return resource("matlab/" + name + ".mat");
  }

  private static byte[] file(byte[]... variables) {
    return join(Arrays.copyOf(mat("school"), 128), join(variables));
  }

  private static byte[] array(String name, int kind, int rows, int columns, byte[]... data) {
    return element(
        14,
        ints(6, kind, 0),
        ints(5, rows, columns),
        element(1, name.getBytes(US_ASCII)),
        join(data));
  }

  private static byte[] bytes(int... values) {
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    IntStream.of(values).forEach(data::write);
    return element(2, data.toByteArray());
  }

  private static byte[] ints(int type, int... values) {
    ByteBuffer data = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.of(values).forEach(data::putInt);
    return element(type, data.array());
  }

  private static byte[] element(int type, byte[]... parts) {
    byte[] data = join(parts);
    return ByteBuffer.allocate(8 + (data.length + 7) / 8 * 8)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(type)
        .putInt(data.length)
        .put(data)
        .array();
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
