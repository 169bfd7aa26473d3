package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class DirectionTest {
  @ParameterizedTest
  @CsvSource({
    "followee,follower",
    "user_id,follower_id",
    "follows,user",
    "followed_account,account",
    "original_author,retweeter",
    "author,RetweeterID",
    "user,retweeted_by",
    "retweeted_status.user.screen_name,user.screen_name",
    "retweet_userid,userid",
    "original_user,retweet_user",
    "quoted_user,user",
    "in_reply_to_screen_name,screen_name",
    "parent_author,author",
    "mentioned_user,user",
    "replyToSN,screenName",
    "is_following,user",
    "who_post,who_retweet",
    "cited,citing",
    "cited_work,citing_work"
  })
  void followsTheHeaderInEitherOrder(String influencer, String audience) {
    for (String text :
        List.of(
            influencer + "," + audience + "\nana,bo\nana,cy\n",
            audience + "," + influencer + "\nbo,ana\ncy,ana\n",
            "# " + audience + " " + influencer + "\nbo ana\ncy ana\n",
            "date,"
                + audience
                + ",text,"
                + influencer
                + "\n2024-01-01,bo,hi,ana\n2024-01-02,cy,ho,ana\n")) {
      GraphData data = read(text);

      assertThat(arcs(data)).as(text).isEqualTo("ana>bo ana>cy");
      assertThat(notes(data))
          .contains("from column '" + influencer + "' to column '" + audience + "'");
      assertThat(data.reading().columns()).containsExactly(influencer, audience);
    }
  }

  @Test
  void letsAnOptionTakeThePlaceOfTheHeader() {
    String followerFirst = "follower,followee\nbo,ana\n";
    String followeeFirst = "followee,follower\nana,bo\n";

    assertThat(arcs(read(followerFirst, "reverse=true"))).isEqualTo("ana>bo");
    assertThat(notes(read(followerFirst, "reverse=true")))
        .contains("both --reverse and their names");
    assertThat(arcs(read(followeeFirst, "reverse=true"))).isEqualTo("bo>ana");
    assertThat(notes(read(followeeFirst, "reverse=true")))
        .contains("as --reverse says", "the other way");
    assertThat(arcs(read(followerFirst, "columns=1,2"))).isEqualTo("bo>ana");
    assertThat(notes(read(followerFirst, "columns=1,2")))
        .contains("as --columns says", "the other way");
    assertThat(arcs(read(followerFirst, "columns=1,2 reverse=true"))).isEqualTo("ana>bo");
    assertThat(arcs(read("target,source\nbo,ana\n", "reverse=true"))).isEqualTo("bo>ana");
  }

  @Test
  void keepsTheOrderAndSaysSoWhereTheNamesAreInDoubt() {
    GraphData shares = read("source_user,retweet_user\nana,bo\n");
    String acts = "Vertex 1,Vertex 2,Relationship\nbo,ana,Retweet\ncy,ana,Replies to\n";

    assertThat(arcs(shares)).isEqualTo("ana>bo");
    assertThat(notes(shares)).contains("were read from column 'source_user'");
    assertThat(arcs(read(acts))).isEqualTo("bo>ana cy>ana");
    assertThat(notes(read(acts))).contains("By column 'Relationship'", "--reverse");
    assertThat(notes(read(acts, "reverse=true"))).doesNotContain("--reverse");
    assertThat(notes(read("head,tail\nana,bo\n"))).contains("from column 'tail'");
  }

  @Test
  void takesNoCountOrLetterForARole() {
    assertThat(read("user,friend,followers\n1,2,50\n2,3,1\n3,1,40\n").reading().columns())
        .startsWith("user", "friend");
    assertThat(arcs(read("v,x\n1,2\n"))).isEqualTo("1>2");
  }

  @ParameterizedTest
  @FieldSource("dev.grapevine.formats.Samples#ALL")
  void reversesEveryFormat(Samples.Sample sample) {
    GraphData forward = read(sample.text());
    GraphData backward = read(sample.text(), "reverse=true");
    String[] turned =
        Stream.of(sample.arcs().replace("Ann Lee", "Ann").split(" "))
            .map(arc -> arc.replaceAll("(.*)>([^:]*)", "$2>$1"))
            .toArray(String[]::new);

    assertThat(arcs(backward).replace("Ann Lee", "Ann").split(" "))
        .containsExactlyInAnyOrder(turned);
    assertThat(backward.reading().columns().get(0)).isEqualTo(forward.reading().columns().get(1));
  }

  @Test
  void keepsTheSidesOfABipartiteGraphWhenItIsReversed() {
    assertThat(arcs(read("% bip\n1 2\n", "directed=true reverse=true")))
        .isEqualTo("right:2>left:1");
  }
}
