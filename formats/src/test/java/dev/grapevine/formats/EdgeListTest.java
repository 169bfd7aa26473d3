package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.ids;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeListTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2 0.5\n2 3 0.25\n",
        "1\t2\t0.5\n2 3 0.25\n",
        "1 2\t0.5\n2 3\t0.25\n",
        "1\t\t2\t0.5\n2\t3\t0.25\n",
        "  1   2   5e-01\n\n# a comment\n% another\n  2   3   2.5E-1 # at the end\n",
        "1,2,0.5\n2,3,0.25\n,,\n",
        "1, 2, 0.5,\n2, 3, 0.25,\n",
        "1|2|0.5\n2|3|0.25\n",
        "1;2;0,5\n2;3;0,25\n",
        "1 2 0,5\n2 3 0,25\n",
        "1\t2\t0,5\n2\t3\t0,25\n",
        "1,2,\"0,5\"\n2,3,\"0,25\"\n",
        "\"1\",\"2\",\"0.5\"\n\"2\", \"3\", \"0.25\"\n",
        "1,2,50%\n2,3,25 %\n",
        "1 2 50 %\n2 3 25%\n",
        "from,to,Probability (%)\n1,2,50\n2,3,25\n",
        "sep=;\nSOURCE;TARGET;WEIGHT\n1;2;0,5\n2;3;0,25\n",
        "Our network, 2024\n\nsource,target,weight\n1,2,0.5\n2,3,0.25\n",
        "Our network,,\n,,\nsource,target,weight\n1,2,0.5\n2,3,0.25\n",
        "Network of 2024\nsource target weight\n1 2 0.5\n2 3 0.25\n",
        "Our network\n1 2 0.5\n2 3 0.25\n",
        "weight,Node 2,Node 1\n0.5,2,1\n0.25,3,2\n",
        "id,note,to_id,year,from_id,p\n7,\"two\nlines\",2,1999,1,0.5\n8,,3,2001,2,0.25\n",
        ",boss,worker,trust\n0,1,2,0.5\n1,2,3,0.25\n",
        ",0,1,2\n0,1,2,0.5\n1,2,3,0.25\n",
        "# FromNodeId\tToNodeId\tChance\n1\t2\t0.5\n2\t3\t0.25\n",
        "0.5,1,2\n0.25,2,3\n"
      })
  void readsAMessyFileAsTheCleanOne(String text) {
    for (Saved saved : List.of(Saved.PLAIN, Saved.BARE_CR, Saved.UTF16_WITH_MARK)) {
      GraphData data = read(saved.bytes(text));

      assertThat(arcs(data)).isEqualTo("1>2:0.5 2>3:0.25");
      assertThat(ids(data)).containsExactly("1", "2", "3");
    }
  }

  @Test
  void keepsIdsExactly() {
    List<String> ids =
        List.of(
            "7",
            "007",
            "7.0",
            "+7",
            "-7",
            "0",
            "00",
            "9223372036854775807",
            "9999999999999999999",
            "18446744073709551623",
            "1234567890123456789012",
            "Zoë",
            "李",
            "<script>",
            "=1+1",
            "\033[31mred",
            "5\"");
    String text = ids.stream().map(id -> id + " hub\n" + id + " 1\n").collect(Collectors.joining());

    assertThat(ids(read(text))).hasSize(ids.size() + 2).containsAll(ids);
    assertThat(arcs(read("\"Lee, Ann\",\"Bo \"\"B\"\"\"\n"))).isEqualTo("Lee, Ann>Bo \"B\"");
    assertThat(arcs(read("\"Ann Lee\" \"Bo, B\"\n\"Bo, B\" c\n")))
        .isEqualTo("Ann Lee>Bo, B Bo, B>c");
    assertThat(arcs(read("Ann Lee\tBo B\n"))).isEqualTo("Ann Lee>Bo B");
    assertThat(arcs(read("<script> b\n"))).isEqualTo("<script>>b");
    assertThat(arcs(read("# tags\nfrom,to\n#java,#go\nc,#java\n"))).isEqualTo("#java>#go c>#java");
    assertThat(read("9000000000000000000 1\n").bytes()).isLessThan(read("2 1\n").bytes() + 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Zoë,zoë", "Zoë,Zoe\u0308", "Bo.,Bo", "O'Neil,O’Neil", "7.0,7", "7,７"})
  void keepsIdsThatLookAlikeApartAndSaysSo(String ids) {
    GraphData data = read("from,to\na,b\n" + ids + "\n");

    assertThat(ids(data)).hasSize(4);
    assertThat(notes(data)).contains("look alike").contains(ids.split(","));
  }

  @Test
  void notesWhatASpreadsheetDidToAnId() {
    assertThat(arcs(read("1,2\n#N/A,3\n"))).isEqualTo("1>2 3");
    assertThat(notes(read("#REF!,3\n1,2\n"))).contains("'#REF!' was read as a node");
    assertThat(notes(read("1,2\n3,NULL\n"))).contains("gave no arc: 1", "'NULL'");
    assertThat(notes(read("1,2\n2,1.23457E+17\n"))).contains("'1.23457E+17'", "rounded");
    assertThat(notes(read("from,to\nAnn,Bo\nBo,7\nBo,007\nBo,1.5\n"))).doesNotContain("id");
  }

  @Test
  void numbersNodesByOutDegreeAndCountsWhatItDrops() {
    GraphData data = read("a b 0.1\na b 0.9\na b 0.8\nz z 5\nc a 0.2\nc b 0.3\n");

    assertThat(ids(data)).containsExactly("c", "a", "b", "z");
    assertThat(arcs(data)).isEqualTo("a>b:0.1 c>a:0.2 c>b:0.3 z");
    assertThat(data.reading().droppedLoops()).isEqualTo(1);
    assertThat(data.reading().droppedRepeats()).isEqualTo(2);
    assertThat(data.arcColumns().get(0).firstOutsideUnit()).isEmpty();
    assertThat(List.of(data.maxInDegree(), data.maxOutDegree(), data.isolatedNodes()))
        .containsExactly(2, 2, 1);
    assertThat(read("a b\nb a\n", "directed=false").reading().droppedRepeats()).isEqualTo(1);
  }

  @Test
  void hintsAtUndirectedOnlyWhereNoArcHasItsReverse() {
    assertThat(notes(read("1 2\n2 3\n"))).contains("--undirected");
    assertThat(notes(read("1 2\n2 3\n3 2\n"))).isEmpty();
    assertThat(notes(read("1 2\n2 3\n", "directed=true"))).isEmpty();
  }

  @Test
  void takesAFirstLineAsCountsOnlyIfTheRestAgrees() {
    assertThat(arcs(read("4 2\n0 1\n1 2\n"))).isEqualTo("0>1 1>2 3");
    assertThat(notes(read("4 2\n0 1\n1 2\n"))).contains("counts", "--no-header");
    assertThat(arcs(read("4 2\n0 1\n1 2\n", "header=false"))).isEqualTo("0>1 1>2 4>2");
    assertThat(arcs(read("4 3\n0 1\n1 2\n"))).isEqualTo("0>1 1>2 4>3");
    assertThat(arcs(read("4 3\n0 1\n1 2\n", "header=true"))).isEqualTo("0>1 1>2");
    assertThat(arcs(read("3 2\n10 20\n20 30\n"))).isEqualTo("10>20 20>30");
    assertThat(arcs(read("3 2\na b\nb c\n"))).isEqualTo("a>b b>c");
    assertThat(arcs(read("3 3 2\n1 2\n2 3\n"))).isEqualTo("1>2 2>3");
    assertRefused(
        () -> read("9 8\n1 2 .5\n2 3 .5\n3 4 .5\n"), "line 1", "3 rows follow", "--header");
  }

  @Test
  void neverTakesAHeaderInSilence() {
    assertThat(notes(read("a,b\n1,2\n"))).contains("read as a header", "--no-header");
    assertThat(arcs(read("a,b\n1,2\n", "header=false"))).isEqualTo("1>2 a>b");
    assertThat(notes(read("boss,worker\nann,bo\n"))).contains("read as an arc", "--header");
    assertThat(arcs(read("boss,worker\nann,bo\n", "header=true"))).isEqualTo("ann>bo");
    assertThat(arcs(read("a b\nb c\nfrom to\n"))).isEqualTo("a>b b>c from>to");
    assertThat(arcs(read("a b n/a\nc d 1\n"))).isEqualTo("a>b:NaN c>d:1");
  }

  @Test
  void namesTheOptionThatSettlesADoubt() {
    String unclear = "branch,lender,borrower,sum\n1999,1,2,7\n";
    assertRefused(() -> read(unclear), "'lender'", "--columns");
    assertThat(arcs(read(unclear, "columns=Lender,3,sum"))).isEqualTo("1>2:7");
    assertRefused(() -> read(unclear, "columns=lender,x"), "'x'", "'borrower'");

    String thousands = "a;b;1,234\n";
    assertRefused(() -> read(thousands), "line 1", "'1,234'", "--decimal");
    assertThat(arcs(read(thousands, "decimal=,"))).isEqualTo("a>b:1.234");
    assertThat(arcs(read(thousands, "decimal=."))).isEqualTo("a>b:1234");
    assertThat(arcs(read("1;2;1.234\n2;3;1.234,5\n"))).isEqualTo("1>2:1234 2>3:1234.5");

    assertRefused(() -> read("a:b\n"), "line 1", "--delimiter");
    assertThat(arcs(read("a:b\n", "delimiter=:"))).isEqualTo("a>b");
  }

  @Test
  void refusesWhatIsNoEdgeList() {
    assertRefused(() -> read(""), "empty");
    assertRefused(() -> read("source,target\n"), "empty");
    assertRefused(() -> read("1 1\n"), "empty", "self-loops");
    assertRefused(() -> read("1 2\n3\n4 5\n"), "g, line 2", "no head");
    assertRefused(() -> read("from,to,p\n1,2,0,5\n"), "line 2", "4 cells");
    assertRefused(() -> read("a,b\n\"c,d\ne,f\n"), "line 2", "never closes");
    assertRefused(() -> read("Ann Lee Bo\nBo Cy\n"), "line 1", "quotes");
  }

  /** Quotes send every row down the general path, so the two paths check each other. */
  @ParameterizedTest
  @ValueSource(longs = {50, 200_000, Long.MAX_VALUE})
  void readsPlainRowsAsItReadsQuotedOnes(long bound) {
    Random random = new Random(bound);
    long[] ids = random.longs(9_000, 0, bound).toArray();
    StringBuilder plain = new StringBuilder();
    Map<String, Float> expected = new HashMap<>();
    for (int row = 0; row < 20_000; row++) {
      long tail = ids[random.nextInt(ids.length)];
      long head = ids[random.nextInt(ids.length)];
      String weight =
          String.format(
              Locale.ROOT, List.of("%s", "%.3f", "%.2e").get(row % 3), random.nextDouble());
      plain
          .append(row % 97 == 0 ? "\"" + tail + "\"" : tail)
          .append(',')
          .append(head)
          .append(',')
          .append(weight)
          .append("\r\n");
      if (tail != head) {
        expected.putIfAbsent(tail + ">" + head, (float) Double.parseDouble(weight));
      }
    }
    GraphData fast = read(plain.toString());
    GraphData general = read(plain.toString().replaceAll(",([^,\r]+)\r", ",\"$1\"\r"));

    assertThat(ids(fast)).isEqualTo(ids(general));
    assertThat(arcs(fast)).isEqualTo(arcs(general));
    Map<String, Float> found = new HashMap<>();
    Stream.of(arcs(fast).split(" "))
        .filter(arc -> arc.contains(":"))
        .map(arc -> arc.split(":"))
        .forEach(arc -> found.put(arc[0], Float.valueOf(arc[1])));
    assertThat(found).isEqualTo(expected);
  }
}
