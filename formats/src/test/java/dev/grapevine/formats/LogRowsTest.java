package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.ids;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rows of a log that are not just a tail and a head. */
class LogRowsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"", "NA", "N/A", "NaN", "nan", "NULL", "null", "None", "\\N", "<NA>", "-"})
  void givesNoArcForARowWithNoHead(String mark) {
    GraphData words = read("from,to\nana,bo\ncy," + mark + "\nbo," + mark + "\n");

    assertThat(arcs(words)).isEqualTo("ana>bo cy");
    assertThat(notes(words)).contains("no node in column 'to' gave no arc: 2");
    assertThat(arcs(read("from,to\n1,2\n3," + mark + "\n" + mark + ",4\n"))).isEqualTo("1>2 3 4");
  }

  @Test
  void keepsAWordForNoValueWhereItIsANode() {
    assertThat(notes(read("user,retweeted\n11,0\n12,11\n13,0\n"))).contains("'0' fills much");
    assertThat(arcs(read("from,to\n1,2\n3,-1\n"))).isEqualTo("1>2 3");
    assertThat(arcs(read("from,to\n1,-1\n-2,1\n"))).isEqualTo("-2>1 1>-1");
    assertThat(arcs(read("from,to\nZA,NA\nUS,ZA\n"))).isEqualTo("US>ZA ZA>NA");

    GraphData late = read("from,to\n" + "void,null\n".repeat(300) + "null,zero\n");
    assertThat(arcs(late)).isEqualTo("null>zero void>null");
    assertThat(notes(late)).contains("'null' was read as a node").doesNotContain("no arc");
  }

  @Test
  void refusesARowThatWasCutShort() {
    assertRefused(() -> read("from,to\na,b\nc d\n"), "line 3", "no head");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"b@x, c@x\"", "b@x; c@x", "b@x c@x;", "b@x|c@x", "\"['b@x', 'c@x']\""})
  void givesAnArcForEachRecipient(String cell) {
    GraphData data = read("from,to,date\na@x," + cell + ",2024-01-01\nb@x,c@x,2024-01-02\n");

    assertThat(arcs(data)).isEqualTo("a@x>b@x a@x>c@x b@x>c@x");
    assertThat(notes(data)).contains("several nodes in column 'to'");
  }

  @Test
  void limitsTheArcsOfOneRow() {
    String many = "a@x;".repeat(400);

    assertRefused(() -> read("from,to\n" + many + "," + many + "\n"), "line 2", "limit of 100,000");
  }

  @Test
  void tellsAListFromANameWithACommaInIt() {
    assertThat(arcs(read("from,to\n1,\"2,3\"\n2,3\n"))).isEqualTo("1>2 1>3 2>3");
    assertThat(arcs(read("from,recipients\na,b;c\n"))).isEqualTo("a>b a>c");
    assertThat(arcs(read("user,followers\na,b c\nb,c\n"))).isEqualTo("a>b a>c b>c");
    assertThat(ids(read("From,To\na@x,\"Lee, Bo <b@x>, Cy <c@x>\"\n")))
        .containsExactly("a@x", "Lee, Bo <b@x>", "Cy <c@x>");
    assertThat(arcs(read("from,to\nParis,\"Paris, Texas\"\n"))).isEqualTo("Paris>Paris, Texas");
    assertThat(notes(read("from,to\na,b;c\n"))).contains("'b;c' was read as one node");
  }

  @Test
  void readsPastTagsAndTextAtTheEndOfARow() {
    assertThat(arcs(read("1\t2\trt\t#a\n".repeat(300) + "2\t3\trt\t#a\t#b\n")))
        .isEqualTo("1>2 2>3");
    assertThat(arcs(read("a b\nb c #x #y\nc a #x\n"))).isEqualTo("a>b b>c c>a");
    assertThat(arcs(read("from,to,text\n1,2,hi\n2,3,well, well\n"))).isEqualTo("1>2 2>3");
    assertRefused(() -> read("from,to,text\na,b,hi\nLee, Ann,b,hi\n"), "line 3", "4 cells");
  }

  @Test
  void skipsAHeaderThatComesAgain() {
    assertThat(arcs(read("from,to\na,b\nFrom,To\nb,c\n"))).isEqualTo("a>b b>c");
    assertThat(arcs(read("1,2\n".repeat(300) + "src,dst\n"))).isEqualTo("1>2");
    assertThat(arcs(read("1,2\n2,3\nsrc,dst\n"))).isEqualTo("1>2 2>3");
    assertThat(arcs(read("src,dst\n1,2\nsrc,dst\n2,3\n"))).isEqualTo("1>2 2>3");
    assertThat(arcs(read("user,follower\na,b\nuser,follower\nb,c\n"))).isEqualTo("a>b b>c");
  }

  @Test
  void tellsTheColumnNumbersOfPandasFromAnArc() {
    assertThat(arcs(read(",0,1\n0,a,b\n1,b,c\n" + "2,a,b\n".repeat(300)))).isEqualTo("a>b b>c");
    assertThat(arcs(read("0,1,2\n0,2,0.5\n2,1,0.25\n1,3,0.5\n")))
        .isEqualTo("0>2:0.5 1>3:0.5 2>1:0.25");
    assertThat(arcs(read("0,1\na,b\nb,c\nc,a\n"))).isEqualTo("a>b b>c c>a");
    assertThat(arcs(read("0,1,2\n0,2,5\n2,1,3\n1,3,1\n"))).isEqualTo("0>1:2 0>2:5 1>3:1 2>1:3");
    assertThat(arcs(read("0,1\n1,2\n2,3\n3,4\n"))).isEqualTo("0>1 1>2 2>3 3>4");
  }

  @Test
  void takesIdsThatLookLikeAHeaderAsAnArc() {
    assertThat(arcs(read("user1,user2\nuser3,user4\n"))).isEqualTo("user1>user2 user3>user4");
    assertThat(arcs(read("u v\nv w\n"))).isEqualTo("u>v v>w");
    assertThat(arcs(read("friend,user\nuser,pal\n"))).isEqualTo("friend>user user>pal");
    assertThat(notes(read("source,target\nriver,source\n"))).contains("read as a header");
  }

  @Test
  void holdsACountOnALineOfItsOwnToTheRows() {
    assertThat(arcs(read("4\n0 1\n1 2\n"))).isEqualTo("0>1 1>2 3");
    assertThat(arcs(read("2\n0 1\n1 5\n"))).isEqualTo("0>1 1>5");
    assertThat(arcs(read("4\n2\n1 2\n2 3\n"))).isEqualTo("1>2 2>3 4");
    assertRefused(() -> read("2024\n0 1\n1 2\n"), "line 1", "--header");
    assertThat(arcs(read("2024\n0 1\n1 2\n", "header=true"))).isEqualTo("0>1 1>2");
  }

  @Test
  void readsIdsAsTheirWritersMeantThem() {
    assertThat(arcs(read("source,target\n1,2.0\n2,3.0\n3,\n"))).isEqualTo("1>2 2>3");
    assertThat(arcs(read("source,target\n1.0,2.0\n"))).isEqualTo("1.0>2.0");
    assertThat(arcs(read("ana bo {}\n#vote ana {}\nbo #vote {}\n")))
        .isEqualTo("#vote>ana ana>bo bo>#vote");
    assertThat(arcs(read("(0, 0) (1, 0) {}\n(1, 0) (1, 1) {}\n")))
        .isEqualTo("(0, 0)>(1, 0) (1, 0)>(1, 1)");
    assertThat(arcs(read("('a', 0),('b', 0),0.5\n"))).isEqualTo("('a', 0)>('b', 0):0.5");
    assertThat(notes(read("source,target\nana,@bo\nbo,@cy\n")))
        .contains("'bo' and '@bo' look alike");
  }

  @Test
  void keepsIdsWholeIfTheirSeparatorComesAtBothEnds() {
    GraphData data = read("a,b\nb,a|b\n".repeat(150) + "a|b,a\n".repeat(100));

    assertThat(arcs(data)).isEqualTo("a>b a|b>a b>a|b");
  }

  @Test
  void cutsAtSpacesOnlyBetweenIdsThatStandAlone() {
    assertThat(arcs(read("ana,bo cy\nbo,cy\n".repeat(10)))).isEqualTo("ana>bo ana>cy bo>cy");
    assertThat(arcs(read("ana,Bo Lee\ncy,ana\n".repeat(10)))).isEqualTo("ana>Bo Lee cy>ana");
    assertThat(notes(read("ana,bo dee eli\nbo,cy\n".repeat(10)))).contains("several words");
  }

  @Test
  void findsTheDelimiterAmongTextsOfManyLines() {
    String text = "\"one line\nand another\nand a third\nand the last\"\n";

    assertThat(arcs(read("from,to,text\nana,bo," + text + "bo,cy," + text + "cy,ana," + text)))
        .isEqualTo("ana>bo bo>cy cy>ana");
  }
}
