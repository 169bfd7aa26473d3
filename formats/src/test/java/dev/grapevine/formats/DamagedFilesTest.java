package dev.grapevine.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.grapevine.api.InputException;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.internal.text.Phrases;
import dev.grapevine.formats.table.TableInput;
import dev.grapevine.formats.table.TableReader;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** A damaged file gives a sound result or a clear error: never a crash, and never a hang. */
class DamagedFilesTest {
  private static final List<String> SPLINTERS =
      List.of(
          "\"",
          "'",
          "\n",
          "\r",
          " ",
          "\t",
          ",",
          ";",
          "#",
          "%",
          "[",
          "]",
          "{",
          "}",
          "<",
          ">",
          "</",
          "&",
          "*",
          "\\",
          "-1",
          "0",
          "1e999",
          "99999999999",
          "NaN",
          "\0",
          "\377",
          "<!DOCTYPE a [",
          "sep=",
          ",,",
          "\"\"");
  private static final List<String> TABLES =
      List.of(
          "node,role,gain\nb,seed,1.5\nd,boost,0\n",
          "Title\n\nid;least;most\nb;0,5;1\n\"Ann Lee\";2;\n",
          "b 1\nd 2\n",
          "b\nd\n",
          "id,team,label\n91,x,b\n92,NA,d\n93,y,e\n",
          "red: b, d\nblue: Zoë\n",
          "red\tb\td\nblue\tZoë\te\tb\n");
  private static final List<String> LOGS =
      List.of(
          "20 101 102\n20 101 103\n40 102 103\n60 103 101\n80 102 101\n",
          "tweet_id,user_id,source,retweet_user_id\n7,1,web,2.0\n8,2,web,\n9,3,app,1.0\n",
          "From,To,Date\na@x,\"B <b@x>, c@x\",2024-01-01 09:30\nb@x,['c@x'],2024-01-02\nc@x,NA,\n",
          "\"V1\" \"V2\"\n\"1\" 11 12\n\"2\" 12 -1\n",
          "(0, 0) (1, 0) {}\n#a (0, 1) {}\n(1, 0) (1, 1) {}\n",
          "3\n0 1 rt #a\n1 2 rt #a #b\n");
  private static final List<String> ODD_VALUES =
      List.of(
          "",
          "-1",
          "0",
          "2",
          "99999999999",
          "1e999999999",
          "1e-999999999",
          "NaN",
          "s",
          "b",
          "d",
          "XFD9",
          "A0",
          "B9:A1",
          "_x0000_");
  private static final String SHEET =
      """
      <row r='1'><c r='A1' t='s'><v>0</v></c><c r='B1' t='s'><v>1</v></c></row>
      <row r='2'><c r='A2' t='s'><v>2</v></c><c r='B2' t='inlineStr'><is><t>b</t></is></c></row>
      <row r='4'><c r='A4' s='5'><v>7</v></c><c r='B4' s='2'><f t='shared' ref='B4:B5' si='0'>A1</f><v>9.5</v></c></row>
      <row r='5'><c r='A5' t='b'><v>1</v></c><c r='B5' s='4'><f t='shared' si='0'/><v>0.5</v></c></row>
      </sheetData><mergeCells><mergeCell ref='A4:A5'/></mergeCells><sheetData>
      """;
  private static final List<String> MATLAB_FILES =
      List.of("school", "sparse", "dense", "struct", "blog", "edges", "sparse-logical", "octave6");
  private static final GraphData GRAPH = Fixtures.read(Samples.GML);

  @Property(tries = 3500, seed = "8", shrinking = ShrinkingMode.OFF)
  void graphs(@ForAll long seed) {
    Random random = new Random(seed);
    Samples.Sample sample = pick(Samples.ALL, random);
    byte[] bytes = damage(sample.text(), random);
    String options =
        pick(
            List.of(
                "",
                "",
                "",
                "format=" + pick(Samples.ALL, random).format(),
                "header=true",
                "columns=2,1,3",
                "delimiter=,"),
            random);

    survivesAsGraph(bytes, options);
  }

  /** A checksum catches damage to a zip, so most of it is done to the XML inside. */
  @Property(tries = 600, seed = "8", shrinking = ShrinkingMode.OFF)
  void workbooks(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, String> parts = Workbooks.parts(SHEET);
    String part =
        random.nextBoolean() ? Workbooks.SHEET : pick(List.copyOf(parts.keySet()), random);
    boolean inside = random.nextInt(4) > 0;
    if (inside) {
      parts.put(
          part,
          random.nextBoolean()
              ? damageValue(parts.get(part), random)
              : new String(damage(parts.get(part).getBytes(UTF_8), random), UTF_8));
    }
    byte[] bytes = inside ? Workbooks.zip(parts) : overwrite(Workbooks.zip(parts), random);

    survivesAsGraph(bytes, "");
    survives(
        bytes,
        () ->
            new TableReader(GRAPH, note -> {})
                .groups(Parameter.groups("groups", ""), TableInput.of(Source.of("t", bytes))));
  }

  @Property(tries = 1500, seed = "8", shrinking = ShrinkingMode.OFF)
  void matlabFiles(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] file = Fixtures.resource("matlab/" + pick(MATLAB_FILES, random) + ".mat");

    survivesAsGraph(random.nextInt(5) == 0 ? damage(file, random) : overwrite(file, random), "");
  }

  private static void survivesAsGraph(byte[] bytes, String options) {
    survives(
        bytes,
        () -> {
          GraphData data = Fixtures.read(bytes, options);
          Graph graph = Probabilities.parse("").apply(data, 0, () -> {}).graph();
          for (int node = 0; node < graph.nodeCount(); node++) {
            assertThat(graph.names().find(graph.names().name(node))).isEqualTo(node);
            for (int arc = graph.in().begin(node); arc < graph.in().end(node); arc++) {
              assertThat(graph.in().probability(node, arc)).isBetween(0f, 1f);
              assertThat(graph.out().find(graph.in().neighbor(arc), node)).isNotNegative();
            }
          }
        });
  }

  @Property(tries = 2500, seed = "8", shrinking = ShrinkingMode.OFF)
  void logs(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes = damage(pick(LOGS, random), random);
    String options =
        pick(
            List.of(
                "", "", "repeats=sum", "reverse=true directed=false", "header=true", "columns=3,2"),
            random);

    survives(
        bytes, () -> Probabilities.parse("").apply(Fixtures.read(bytes, options), 0, () -> {}));
  }

  @Property(tries = 600, seed = "8", shrinking = ShrinkingMode.OFF)
  void tables(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes = damage(pick(TABLES, random), random);
    TableInput input = TableInput.of(Source.of("t", bytes));
    TableReader reader = new TableReader(GRAPH, note -> {});

    survives(
        bytes,
        () ->
            reader.nodes(
                Parameter.nodes("seeds", "").withRole("seed"), List.of(), Optional.of(input)));
    survives(bytes, () -> reader.nodeTable(Parameter.nodeTable("weights", "", "weight"), input));
    survives(bytes, () -> reader.groups(Parameter.groups("groups", "").disjoint(), input));
    survives(
        bytes, () -> reader.groupTable(Parameter.groupTable("quotas", "", "least", "most"), input));
  }

  private static void survives(byte[] bytes, Runnable reading) {
    assertTimeoutPreemptively(
        Duration.ofMinutes(1),
        () -> {
          try {
            reading.run();
          } catch (InputException e) {
            assertThat(e.getMessage()).hasSizeBetween(10, 1200).doesNotContainPattern("\\p{Cntrl}");
          } catch (RuntimeException e) {
            throw new AssertionError(
                "crashed on " + Phrases.visible(new String(bytes, ISO_8859_1)), e);
          }
        });
  }

  private static byte[] damage(String text, Random random) {
    Saved saved = random.nextInt(4) == 0 ? pick(List.of(Saved.values()), random) : Saved.PLAIN;
    return damage(saved.bytes(text), random);
  }

  /** Keeps the XML well formed, so that the damage reaches what reads it. */
  private static String damageValue(String xml, Random random) {
    MatchResult value =
        pick(
            Pattern.compile("(?<=['\">])[^<>'\"= /]+(?=['\"<])").matcher(xml).results().toList(),
            random);
    return xml.substring(0, value.start()) + pick(ODD_VALUES, random) + xml.substring(value.end());
  }

  /** Keeps the length, as the offsets in a binary file need. */
  private static byte[] overwrite(byte[] file, Random random) {
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      file[random.nextInt(file.length)] =
          (byte) pick(List.of(0, 1, 2, 5, 14, 127, 255, random.nextInt(256)), random).intValue();
    }
    return file;
  }

  private static byte[] damage(byte[] file, Random random) {
    StringBuilder bytes = new StringBuilder(new String(file, ISO_8859_1));
    for (int edits = 1 + random.nextInt(4); edits > 0 && !bytes.isEmpty(); edits--) {
      int from = random.nextInt(bytes.length());
      int to = Math.min(bytes.length(), from + 1 + random.nextInt(20));
      switch (random.nextInt(8)) {
        case 0 -> bytes.setLength(from);
        case 1 -> bytes.delete(from, to);
        case 2 -> bytes.insert(random.nextInt(bytes.length()), bytes.substring(from, to));
        case 3 -> bytes.setCharAt(from, (char) random.nextInt(256));
        case 4 -> bytes.replace(from, from + 1, pick(SPLINTERS, random));
        default -> bytes.insert(from, pick(SPLINTERS, random));
      }
    }
    return bytes.toString().getBytes(ISO_8859_1);
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
