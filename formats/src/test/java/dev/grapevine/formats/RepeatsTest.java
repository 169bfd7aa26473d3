package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepeatsTest {
  private static final String LOG = "source,target\n" + "ana,cy\n".repeat(9) + "bo,cy\n";

  @Test
  void sumsWeightsAndCountsARowWithoutOneAsOne() {
    assertThat(arcs(read(LOG, "repeats=sum"))).isEqualTo("ana>cy:9 bo>cy:1");
    assertThat(arcs(read("a,b,2.5\na,b,\na,b,4\n", "repeats=sum"))).isEqualTo("a>b:7.5");
    assertThat(arcs(read("a b 1700000000\na b 1700000001\n", "repeats=sum"))).isEqualTo("a>b:2");
    assertThat(arcs(read("from,to,count\na,b,5\na,b,5\n", "repeats=sum columns=1,2")))
        .isEqualTo("a>b:2");
    assertThat(arcs(read("*Vertices 2\n*Edges\n1 2 3\n*Arcs\n1 2 4\n", "repeats=sum")))
        .isEqualTo("1>2:7 2>1:3");
    assertRefused(() -> read(LOG, "repeats=last"), "--repeats", "first or sum");
  }

  @Test
  void holdsASumToTheRangeOfProbabilities() {
    GraphData data = read("a b 0.75\na b 0.5\n", "repeats=sum");

    assertRefused(
        () -> Probabilities.parse("file").apply(data, 0, () -> {}), "from 'a' to 'b' has 1.25");
  }

  @Test
  void notesANoticeablePartOfTheRowsBeingDropped() {
    assertThat(notes(read(LOG))).contains("8 of 10", "--repeats sum");
    assertThat(notes(read(LOG, "repeats=sum"))).doesNotContain("dropped");
    assertThat(notes(read("a a\na b\n"))).contains("to itself", "1 of 2");
    assertThat(notes(read("a b\nb a\n", "directed=false"))).isEmpty();
  }

  @Test
  void prefersARowOfItsOwnOnlyWhereTheOptionMadeTheMirror() {
    assertThat(arcs(read("a b 0.9\nb a 0.1\nb c 0.5\n", "directed=false")))
        .isEqualTo("a>b:0.9 b>a:0.1 b>c:0.5 c>b:0.5");
    assertThat(arcs(read("% sym\n1 2 0.9\n2 1 0.1\n"))).isEqualTo("1>2:0.9 2>1:0.9");
  }

  @ParameterizedTest
  @CsvSource({"first,true", "first,false", "sum,true", "sum,false"})
  void agreesWithAMapOfTheRows(String repeats, boolean directed) {
    Random random = new Random(7);
    StringBuilder text = new StringBuilder("from to weight\n");
    Map<String, Integer> own = new HashMap<>();
    Map<String, Integer> mirrored = new HashMap<>();
    boolean sums = repeats.equals("sum");
    for (int row = 0; row < 20_000; row++) {
      int[] ends = random.ints(0, 150).distinct().limit(2).toArray();
      int weight = 1 + random.nextInt(9);
      text.append(ends[0] + " " + ends[1] + " " + weight + "\n");
      own.merge(ends[0] + ">" + ends[1], weight, (first, next) -> sums ? first + next : first);
      mirrored.merge(ends[1] + ">" + ends[0], weight, (first, next) -> sums ? first + next : first);
    }
    if (!directed) {
      mirrored.forEach(
          (arc, weight) -> own.merge(arc, weight, (mine, other) -> sums ? mine + other : mine));
    }

    assertThat(arcs(read(text.toString(), "repeats=" + repeats + " directed=" + directed)))
        .isEqualTo(
            own.entrySet().stream()
                .map(arc -> arc.getKey() + ":" + arc.getValue())
                .sorted()
                .collect(Collectors.joining(" ")));
  }

  @Test
  void reservesTheMemoryOfTheSums() {
    int rows = 100_000;

    // Each row's entry and sum are held twice while the arcs are sorted.
    assertThat(reserved("1 2\n".repeat(rows), Repeats.SUM)).isGreaterThanOrEqualTo(24L * rows);
    assertThat(reserved("1 2\n".repeat(rows), Repeats.FIRST)).isLessThan(12L * rows);
  }

  private static long reserved(String text, Repeats repeats) {
    long[] most = {0};
    GraphReader.read(
        Source.of("g", text.getBytes(UTF_8)),
        new ReadOptions("", Optional.empty(), List.of(), TextOptions.DETECT, false, repeats),
        new ReadMonitor() {
          @Override
          public void reserve(long totalBytes) {
            most[0] = totalBytes;
          }
        });
    return most[0];
  }
}
