package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables of cases, a slash ends a line. */
class AdjacencyTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 1 0/1 0 1/0 1 0|1>2 2>1 2>3 3>2",
        "1,1,0,0/1,1,1,0/0,1,1,1/0,0,1,1|1>2 2>1 2>3 3>2 3>4 4>3",
        "3/0 1 0/0 0 1/0 0 0|1>2 2>3",
        "0.0e+00 5.0e-01 0.0e+00/0.0e+00 0.0e+00 1.0e+00/0.0e+00 0.0e+00 0.0e+00|1>2:0.5 2>3:1",
        "0,1,2,3/0,1,0,0/1,0,1,0/0,1,0,1/0,0,1,0|0>1 1>0 1>2 2>1 2>3 3>2",
        ",0,1,2/0,0,1,0/1,0,0,1/2,0,0,0|0>1 1>2",
        "a,b,c/0,1,0/0,0,1/0,0,0|a>b b>c",
        "a,0,1,0/b,0,0,1/c,0,0,0|a>b b>c",
        ",a,b/a,0,1/b,0,0|a>b",
        "Who asks whom//name;a;b;c/a;-;0,5;/b;;-;0,25/c;;;-|a>b:0.5 b>c:0.25",
        ",a,b,c/c,x,,/a,,x,/b,,,|a>b c>a",
        ",a,b,c/a,False,True,False/b,False,False,False/c,False,False,False|a>b c",
        "\"a\" \"b\" \"c\"/\"a\" 0 1 NA/\"b\" 0 0 1/\"c\" 0 0 0|a>b b>c",
        "\"\",\"V1\",\"V2\",\"V3\"/\"1\",0,1,0/\"2\",0,0,1/\"3\",0,0,0|1>2 2>3",
        ",A,B/a,0,1/b,0,0|a>b",
        ",A.L.,B.C.,C.D./Ann,0,1,0/Bo,0,0,1/Cy,0,0,0|Ann>Bo Bo>Cy",
        ",x team,,y team/,a,b,c/a,0,1,0/b,0,0,1/c,0,0,0/Total,0,1,1|a>b b>c",
        "a,b,c,d/,1,,/,,1,/,,,1/1,,,|a>b b>c c>d d>a",
        ",Ann.Lee,X7/Ann Lee,0,1/7,0,0|Ann Lee>7",
        "source,b,c,d,All/a,1,0,0,1/b,0,2,0,2/c,0,0,1,1/All,1,2,1,4|a>b:1 b>c:2 c>d:1"
      })
  void readsAMatrix(String lines, String arcs) {
    GraphData data = read(text(lines));

    assertThat(arcs(data)).isEqualTo(arcs);
    assertThat(data.reading().format()).isEqualTo("matrix");
    assertThat(arcs(read(text(lines), "format=matrix"))).isEqualTo(arcs);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1\t2\t3\t4/2\t3/3\t4\t5/4\t1|1>2 1>3 1>4 2>3 3>4 3>5 4>1",
        "0 1 2 3/1 2/2 0 3|0>1 0>2 0>3 1>2 2>0 2>3",
        "ana bo cy/bo cy/cy/dee|ana>bo ana>cy bo>cy dee",
        "#run.py/# GMT Mon Jan  1 00:00:00 2024/# /a b/b c/c|a>b b>c",
        "node,neighbors/a,b,c/b,c/c,a|a>b a>c b>c c>a",
        "Ann Lee: Bo, Cy/Bo: Cy/Cy:|Ann Lee>Bo Ann Lee>Cy Bo>Cy",
        "1: 2 3/2: 3|1>2 1>3 2>3",
        "1,2.0,3.0/2,3.0,/3,,|1>2 1>3 2>3"
      })
  void readsAnAdjacencyList(String lines, String arcs) {
    GraphData data = read(text(lines));

    assertThat(arcs(data)).isEqualTo(arcs);
    assertThat(data.reading().format()).isEqualTo("adjlist");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 2 0.5/2 3 0.25/3 1 0.75|1>2:0.5 2>3:0.25 3>1:0.75",
        "1 2 3/2 3 1/3 1 2|1>2:3 2>3:1 3>1:2",
        "0 1 1/1 2 1/2 0 1|0>1:1 1>2:1 2>0:1",
        "0 1/1 0|0>1 1>0",
        "0 1 2/1 2 3/2 3 0.5/3 1 1|0>1:2 1>2:3 2>3:0.5 3>1:1",
        "source,target,weight/0,1,0.5/1,0,0.5/2,1,0|0>1:0.5 1>0:0.5 2>1:0",
        "a b kin/b c kin/c a friend|a>b b>c c>a",
        "a,b,kin/b,c/c,a|a>b b>c c>a",
        "a hub kin/b hub kin/c hub friend|a>hub b>hub c>hub",
        "1 2 0.5/2 3/3 1 0.25|1>2:0.5 2>3:NaN 3>1:0.25",
        "1 3 2/2 3/3 2 1|1>3:2 2>3:NaN 3>2:1"
      })
  void leavesAnEdgeListThatLooksLikeAnotherShape(String lines, String arcs) {
    GraphData data = read(text(lines));

    assertThat(arcs(data)).isEqualTo(arcs);
    assertThat(data.reading().format()).isEqualTo("edgelist");
  }

  @Test
  void asksWhereEitherShapeFits() {
    String square = text("0 1 0.5/1 0 0.25/2 1 0");
    String ragged = text("1 2 3/2 3/3 1 2");

    assertRefused(() -> read(square), "--format matrix", "--format edgelist");
    assertThat(arcs(read(square, "format=edgelist"))).isEqualTo("0>1:0.5 1>0:0.25 2>1:0");
    assertThat(arcs(read(square, "format=matrix")))
        .isEqualTo("1>2:1 1>3:0.5 2>1:1 2>3:0.25 3>1:2 3>2:1");
    assertRefused(() -> read(ragged), "--format adjlist", "--format edgelist");
    assertThat(arcs(read(ragged, "format=adjlist"))).isEqualTo("1>2 1>3 2>3 3>1 3>2");
    assertThat(arcs(read(ragged, "columns=1,2"))).isEqualTo("1>2 2>3 3>1");
    assertThat(notes(read(text("1 2 3 4 5/2 3 9 9 9/3 4 8 7 6/4 5 1 2 3/5 1 7 7 2"))))
        .contains("--format matrix");
    assertThat(notes(read(text("1 3 2/2 3/3 2 1")))).contains("--format adjlist");
  }

  @Test
  void saysWhatIsWrongWithAMatrix() {
    String events = text(",e1,e2,e3/a,1,0,0/b,0,1,1");

    assertRefused(() -> read(events), "not square", "--format matrix");
    assertThat(arcs(read(events, "format=matrix"))).isEqualTo("a>e1 b>e2 b>e3");
    assertRefused(() -> read(text("0 1 0 0/1 0 1 0"), "format=matrix"), "4 columns and 2 rows");
    assertRefused(() -> read(text("1,1,0,0/1,?,1,0/0,1,1,1/0,0,1,1")), "looks like a matrix");
    assertRefused(
        () -> read(text("a,b,c,d,/0,1,0,0,a/0,0,1,0,b/0,0,0,1,c/0,0,0,0,d")),
        "looks like a matrix");
    assertRefused(() -> read(text("a b/c d"), "format=matrix"), "not a matrix of numbers");
  }

  @Test
  void readsRelationsInTheMiddle() {
    GraphData data = read(text("a pp b c/b pd c/c pp a/d"));

    assertThat(arcs(data)).isEqualTo("a>b a>c b>c c>a d");
    assertThat(notes(data)).contains("'pp', 'pd'", "merged");
    assertThat(arcs(read(text("Ann Lee\tis with\tb/b\tis with\tc")))).isEqualTo("Ann Lee>b b>c");
  }

  /** The larger graphs reach past the sample by which a shape is judged. */
  @Property(tries = 60, seed = "21", shrinking = ShrinkingMode.OFF)
  void everyFormOfARandomGraphGivesThatGraph(@ForAll long seed) {
    Random random = new Random(seed);
    int size = random.nextInt(5) == 0 ? 250 : 8 + random.nextInt(20);
    String prefix = random.nextBoolean() ? "" : "user";
    List<String> ids = IntStream.rangeClosed(1, size).mapToObj(node -> prefix + node).toList();
    String delimiter = List.of(",", "\t", ";", " ").get(random.nextInt(4));
    boolean header = random.nextBoolean();
    boolean labels = random.nextBoolean() || (!header && !prefix.isEmpty());
    Set<String> arcs = new TreeSet<>();
    List<String> matrix =
        new ArrayList<>(
            header ? List.of((labels ? delimiter : "") + String.join(delimiter, ids)) : List.of());
    List<String> list = new ArrayList<>();
    for (int tail = 0; tail < size; tail++) {
      Set<Integer> heads = new TreeSet<>(List.of((tail + 1) % size));
      random.ints(tail % 5, 0, size).forEach(heads::add);
      heads.remove(tail);
      String id = ids.get(tail);
      heads.forEach(head -> arcs.add(id + ">" + ids.get(head)));
      list.add(
          id + heads.stream().map(head -> delimiter + ids.get(head)).collect(Collectors.joining()));
      matrix.add(
          (labels ? id + delimiter : "")
              + IntStream.range(0, size)
                  .mapToObj(head -> heads.contains(head) ? "1" : "0")
                  .collect(Collectors.joining(delimiter)));
    }

    assertThat(arcs(read(String.join("\n", matrix)))).isEqualTo(String.join(" ", arcs));
    assertThat(arcs(read(String.join("\n", list)))).isEqualTo(String.join(" ", arcs));
  }

  private static String text(String lines) {
    return lines.replace('/', '\n') + "\n";
  }
}
