package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which columns of a log are taken as the nodes, and which as the weight. */
class LogColumnsTest {
  private static final int[][] ROWS = {
    {101, 102}, {101, 103}, {101, 104}, {102, 103}, {103, 105}, {105, 106}, {104, 101}, {102, 105}
  };
  private static final String ARCS =
      "101>102 101>103 101>104 102>103 102>105 103>105 104>101 105>106";

  /** In a pattern, A and B are the ends, N is the row's number and M is N out of order. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "|288N0 A B",
        "|170000000N A B",
        "|170000000M000,A,B",
        "|17000000N0.25\tA\tB",
        "|2024010N A B",
        "|2024-01-0N A B",
        "|2024-01-0N 09:30:00 A B",
        "|2024-01-0N 09:30:00,A,B",
        "|1/N/2024 9:30;A;B",
        "|Wed Oct 1N 20:19:24 +0000 2018,A,B",
        "|1M34567890123456789,A,B",
        "|1M34567890123456789,170000000N,A,B",
        "|retweet A B",
        "|N.5 A B",
        "from_city,to_city|A,B",
        "sender_email,recipient_email,source,target|uA,uB,A,B",
        "|A 170000000M B",
        "|A B 170000000M",
        "|A B 288N0",
        "|A B 1M34567890123456789",
        "|A B retweet 0 170000000N #tag",
        "|\"N\" A B",
        "\"V1\" \"V2\"|\"N\" A B",
        "\"boss\" \"worker\"|\"N7\" A B",
        "from\tto|N\tA\tB",
        "0,1|A,B",
        "Contacts in May\n0,1|A,B",
        "movieID,genreID|A,B",
        "cls_id,send_col,receive_col,type_col|7,A,B,M",
        "t i j|N A B",
        "time who whom|2024-01-0N 09:30:00 A B",
        "src,dst,timestamp|A,B,0.N",
        "from,to,tweet_id|A,B,N",
        "id,lender,borrower|N,A,B",
        "year,lender,borrower|199N,A,B",
        "lender,borrower,start,end|A,B,170000000N,180000000N",
        "source_id,source_name,target_id,target_name|A,uA,B,uB",
        "user_id,screen_name,source,to_user_id,text|A,uA,Twitter for iPhone,B,hello",
        "Message-ID,Date,From,To,Cc,Subject|<N@x>,2024-01-0N,A,B,,Re: N",
        "tweet_id,retweet_user_id,followers,user_id,retweet_count|N,A,10M,B,M"
      })
  void findsTheNodesAndTakesNoTimeOrIdAsTheWeight(String headerAndPattern) {
    String[] parts = headerAndPattern.split("\\|", 2);
    String text = parts[0] + "\n" + rows(parts[1]);
    for (Saved saved : List.of(Saved.PLAIN, Saved.UTF16_WITH_MARK)) {
      assertThat(arcs(read(saved.bytes(text)))).isEqualTo(ARCS);
    }
  }

  @Test
  void saysWhichColumnsItTookUnlessTheHeaderIsPlain() {
    assertThat(notes(read(rows("288N0 A B"))))
        .contains("from column '2' to column '3'", "--columns");
    assertThat(notes(read(rows("A B 170000000N")))).contains("('3')", "a time");
    assertThat(notes(read("source,target,time\n" + rows("A,B,N"), "directed=true"))).isEmpty();
    assertThat(notes(read("source,target\n" + rows("uA,uB"), "directed=true"))).isEmpty();
  }

  @Test
  void takesATimeAsTheWeightOnlyIfItIsNamed() {
    assertThat(arcs(read("src,dst,timestamp\n1,2,0.5\n", "columns=src,dst,timestamp")))
        .isEqualTo("1>2:0.5");
    assertThat(arcs(read("1 2 {'time': 0.5}\n"))).isEqualTo("1>2");
    assertThat(arcs(read("1 2 1700000000 0.5\n"))).isEqualTo("1>2:0.5");
    assertThat(arcs(read("src,dst,count,time\n1,2,3,4\n"))).isEqualTo("1>2:3");
    assertThat(arcs(read("src,dst,travel_time\n1,2,3\n"))).isEqualTo("1>2:3");
  }

  @Test
  void refusesWhereTheEvidenceIsWeak() {
    assertRefused(() -> read("1700000000 1 501\n1700000060 2 502\n"), "--columns");
    assertRefused(() -> read("time,user\n1,ana\n2,bo\n"), "'time'", "--columns");
    assertRefused(() -> read("id,status,grade\n1,staff,a\n2,student,a\n"), "--columns");
    assertRefused(
        () -> read("user,retweeted_user,quoted_user\nana,bo,\nbo,,cy\n"),
        "'retweeted_user,user', 'quoted_user,user'",
        "--columns");
    assertRefused(
        () -> read(log(new Random(1), 5000, 200, 0, row -> row / 10).text()), "--columns");
  }

  @Test
  void looksPastATopThatIsNotTypical() {
    Log log = log(new Random(2), 3000, 80, 1100, row -> 40 + 20 * row);
    log.arcs().add("1100>1101");
    assertThat(arcs(read("20 1100 1101\n".repeat(400) + log.text())))
        .isEqualTo(String.join(" ", log.arcs()));

    String quiet = "ana,,\"two\nlines\"\n".repeat(400);
    assertThat(arcs(read("user,in_reply_to_user,text\n" + quiet + "bo,ana,hi\n")))
        .isEqualTo("ana>bo");
  }

  /** Whole weights share values with the ids, and the sorted tails of two sides share none. */
  @ParameterizedTest
  @ValueSource(ints = {5, 100, 10_000})
  void leavesAnEdgeListWithWholeWeightsAsItIs(int heaviest) {
    Random random = new Random(heaviest);
    for (int nodes : new int[] {40, 60, 1000}) {
      for (int[] firstIds :
          new int[][] {{0, 0}, {5000, 1}, {1, 5000}, {2_012_345_000, 2_012_345_000}}) {
        StringBuilder text = new StringBuilder();
        Set<String> expected = new TreeSet<>();
        for (int tail = 0; tail < nodes; tail++) {
          for (int head : random.ints(0, nodes).distinct().limit(3).sorted().toArray()) {
            if (head != tail) {
              int weight = 1 + random.nextInt(heaviest);
              text.append((firstIds[0] + tail) + " " + (firstIds[1] + head) + " " + weight + "\n");
              expected.add((firstIds[0] + tail) + ">" + (firstIds[1] + head) + ":" + weight);
            }
          }
        }
        assertThat(arcs(read(text.toString()))).isEqualTo(String.join(" ", expected));
      }
    }
  }

  @Test
  void findsStepsOfTimeThatStartAsSmallAsTheIds() {
    Log log = log(new Random(4), 6000, 90, 1, row -> 1 + row / 2);

    assertThat(arcs(read(log.text()))).isEqualTo(String.join(" ", log.arcs()));
  }

  @Test
  void takesThePeopleAndNotTheirClasses() {
    Log log = log(new Random(3), 600, 40, 1100, row -> 140 + 20 * row);
    String text =
        log.text()
            .lines()
            .map(
                line ->
                    line + " " + classOf(line.split(" ")[1]) + " " + classOf(line.split(" ")[2]))
            .collect(Collectors.joining("\n"));

    assertThat(arcs(read(text))).isEqualTo(String.join(" ", log.arcs()));
  }

  /** In a pattern, A and B are the ends, N is the row's number and M is N out of order. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cascade,node,time|cM,A,N|a log of events",
        "cascade_id,user_id,timestamp|M,A,N|a log of events",
        "Id,Label|pN,pN|one row for each 'Id'",
        "id,dept|N,1|one row for each 'id'",
        "id,media,audience.size|sN,mM,N.5|one row for each 'id'",
        "Id,Followers,Following|uN,A,B|not clear",
        "original_tweet,original_user,rt_id|good news N,uA,N|not clear"
      })
  void refusesATableThatHoldsNoArcs(String header, String pattern, String message) {
    String text = header + "\n" + rows(pattern);

    assertRefused(() -> read(text), message, "--columns");
  }

  @Test
  void warnsOfATableThatCouldBeArcsAndReadsATree() {
    assertThat(notes(read("user,team\n" + rows("uN,red")))).contains("table of people");
    assertThat(arcs(read("id,boss\n2,1\n3,1\n4,2\n5,2\n6,3\n"))).isEqualTo("2>1 3>1 4>2 5>2 6>3");
  }

  @Test
  void takesNoAppOrCommentForTheOtherEnd() {
    assertRefused(
        () -> read("screen_name,lang,source\n" + rows("uA,en,Twitter Web App").repeat(3)),
        "--columns");
    assertRefused(
        () -> read("author,parent_id,subreddit\n" + rows("uA,t1_N,pics").repeat(3)), "--columns");
  }

  @Test
  void refusesLongListsOfNodes() {
    String line =
        IntStream.range(1, 30).mapToObj(Integer::toString).collect(Collectors.joining("\t"));

    assertRefused(() -> read("3\t5\t9\n" + line + "\n3\t4\t6\t8\n"), "--format adjlist");
  }

  private static String classOf(String person) {
    return List.of("MED", "NUR", "ADM").get(Integer.parseInt(person) % 3);
  }

  private record Log(String text, Set<String> arcs) {}

  private static Log log(Random random, int rows, int people, int firstId, IntUnaryOperator time) {
    List<String> lines = new ArrayList<>();
    Set<String> arcs = new TreeSet<>();
    for (int row = 0; row < rows; row++) {
      int[] ends = random.ints(firstId, firstId + people).distinct().limit(2).toArray();
      lines.add(String.format(Locale.ROOT, "%d %d %d", time.applyAsInt(row), ends[0], ends[1]));
      arcs.add(ends[0] + ">" + ends[1]);
    }
    return new Log(String.join("\n", lines), arcs);
  }

  private static String rows(String pattern) {
    return IntStream.range(0, ROWS.length)
        .mapToObj(
            row ->
                pattern
                    .replace("A", Integer.toString(ROWS[row][0]))
                    .replace("B", Integer.toString(ROWS[row][1]))
                    .replace("N", Integer.toString(row + 1))
                    .replace("M", Integer.toString(row * 5 % 8)))
        .collect(Collectors.joining("\n", "", "\n"));
  }
}
