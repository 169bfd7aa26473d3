package dev.grapevine.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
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
import java.util.Optional;
import java.util.Random;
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
          "b\nd\n");
  private static final GraphData GRAPH = Fixtures.read(Samples.GML);

  @Property(tries = 2500, seed = "8", shrinking = ShrinkingMode.OFF)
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
    StringBuilder bytes = new StringBuilder(new String(saved.bytes(text), ISO_8859_1));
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
