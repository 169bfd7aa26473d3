package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "*Vertices %d\n*Arcs\n1 2\n",
        "%%%%MatrixMarket matrix coordinate pattern general\n%1$d %1$d 1\n1 2\n",
        "%% asym\n%% 1 %1$d %1$d\n1 2\n",
        "%d 1\n2\n1\n",
        "%d 1\n1 2 0.5\n"
      })
  void refusesATinyFileThatDeclaresCountlessNodes(String template) {
    assertRefused(
        () -> read(String.format(Locale.ROOT, template, 4_000_000_000L)),
        "4,000,000,000 nodes",
        "limit");
    assertRefused(
        () -> read(String.format(Locale.ROOT, template, 150_000_000L)),
        "150,000,000 nodes",
        "limit");
  }

  @Test
  void refusesEndlessLinesValuesAndNesting() {
    String endless = "x".repeat(17 << 20);
    assertRefused(() -> read("a b\nc " + endless), "line 2", "16 MiB");
    assertRefused(() -> read("<graphml><graph id='" + endless), "16 MiB");
    assertRefused(() -> read("graph [ label \"" + endless), "16 MiB");
    assertRefused(() -> read("{\"nodes\": [{\"id\": \"" + endless), "16 MiB");
    assertRefused(() -> read("a,".repeat(200_000)), "100,000 cells");
    assertRefused(() -> read("graph [ " + "a [ ".repeat(5000)), "nest");
    assertRefused(() -> read("<graphml>" + "<graph><node id='a'>".repeat(5000)), "nest");
    assertRefused(() -> read("{\"graph\": " + "[".repeat(5000)), "nesting");
  }

  @Test
  void refusesAPackingBomb() {
    byte[] part = Saved.ZSTD.bytes(("# " + "x".repeat(4000) + "\n").repeat(1000));
    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    IntStream.range(0, 10_000).forEach(index -> bomb.writeBytes(part));

    assertRefused(() -> read(bomb.toByteArray()), "300 times its size");
  }

  @Test
  void resolvesNoEntityAndReadsNoDtd(@TempDir Path folder) throws IOException {
    Path outside =
        Files.writeString(folder.resolve("outside.txt"), "<edge source='x' target='y'/>");
    String body = "<graphml><graph><edge source='a&amp;b' target='c'/>%s</graph></graphml>";

    assertRefused(
        () ->
            read(
                "<!DOCTYPE graphml [<!ENTITY e SYSTEM '"
                    + outside.toUri()
                    + "'>]>"
                    + body.formatted("&e;")),
        "not well formed");
    assertThat(
            arcs(read("<!DOCTYPE graphml SYSTEM '" + outside.toUri() + "'>" + body.formatted(""))))
        .isEqualTo("a&b>c");
  }

  @Test
  void reportsProgressAndMemoryAndStopsWhenTold() {
    byte[] path =
        IntStream.range(0, 50_000)
            .mapToObj(node -> node + " " + (node + 1) + "\n")
            .collect(Collectors.joining())
            .getBytes(UTF_8);
    List<Double> fractions = new ArrayList<>();
    List<Long> totals = new ArrayList<>();
    GraphData data =
        GraphReader.read(
            Source.of("g", path),
            ReadOptions.DETECT,
            new ReadMonitor() {
              @Override
              public void progress(double fraction) {
                fractions.add(fraction);
              }

              @Override
              public void reserve(long totalBytes) {
                totals.add(totalBytes);
              }
            });

    assertThat(fractions).isSorted().endsWith(1.0).hasSizeGreaterThan(10);
    assertThat(totals).isSorted().last().matches(peak -> peak > data.bytes());
    ReadMonitor cancelling =
        new ReadMonitor() {
          @Override
          public void progress(double fraction) {
            throw new CancellationException();
          }
        };
    assertThatThrownBy(() -> GraphReader.read(Source.of("g", path), ReadOptions.DETECT, cancelling))
        .isInstanceOf(CancellationException.class);
  }
}
