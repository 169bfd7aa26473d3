package dev.grapevine.formats.internal.columns;

import dev.grapevine.formats.internal.graph.Vocabulary;
import dev.grapevine.formats.internal.rows.Columns;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a column's name says of its content.
 *
 * @param key the name in the form of {@link Columns#key}
 * @param stem the word that gave the kind, such as "retweeted" in "retweeted_user_id"
 */
public record ColumnName(String key, Kind kind, String stem) {
  /** What a name can stand for. */
  public enum Kind {
    TAIL,
    HEAD,
    /** Who was followed, retweeted, quoted, answered, mentioned or cited. */
    INFLUENCER,
    /** Who did that. */
    AUDIENCE,
    /** A node, at either end. */
    PERSON,
    TIME,
    MEASURE,
    /** The id of the row itself, or of its tweet or message. */
    ROW_ID,
    /** A text, a type or a topic. */
    CONTENT,
    /** What people belong to. */
    GROUP,
    UNKNOWN
  }

  private static final ColumnName NONE = new ColumnName("", Kind.UNKNOWN, "");
  private static final int LONGEST = 48;

  /** The patterns, which a file with no header never compiles. */
  private static final class Words {
    static final String PEOPLE =
        "user|author|person|account|node|vertex|member|handle|screen|name|email|address|addr|phone"
            + "|profile|friend|contact|actor|agent|student|employee|customer|peer|neighbor|uid"
            + "|paper|patent|article|poster|login|whom|who";
    static final String FILLERS =
        "(?:"
            + PEOPLE
            + "|id|str|number|numeric|tweet|status|post|reply|doi|pmid|sn|msisdn|col|s)*";

    static final Pattern TAIL =
        around("source|src|from|sender|send|caller|calling|parent|infector");
    static final Pattern HEAD =
        around(
            "target|tgt|dst|dest|destination|to|recipient|receiver|receive|callee|called|infectee");
    static final Pattern INFLUENCER =
        around(
            "followee|followed|follows|following|isfollowing|leader|idol|influencer|original|orig|subscribedto"
                + "|retweeted|retweetee|retweet|rt|reposted|repost|reblogged|quoted|quote"
                + "|(?:retweeted|reposted|shared|forwarded)from|(?:retweet|repost)of|influencedby"
                + "|inreplyto|replyto|repliedto|replied|mentioned|mentionee|mention"
                + "|cited|cites|referenced|reference|trustee|trusted|liked");
    static final Pattern AUDIENCE =
        around(
            "follower|subscriber|fan|influenced|influencee|retweeter|retweeting|reposter|reblogger"
                + "|sharer|forwarder|quoter|quoting|replier|replying|responder|commenter|mentioner"
                + "|mentioning|citing|citer|referencing|truster|trustor|liker"
                + "|who(?:follow|retweet|repost|mention)(?:s|ed)?"
                + "|(?:followed|retweeted|rt|reposted|shared|quoted|mentioned|cited|liked)by");
    static final Pattern PERSON = around(PEOPLE);
    static final Pattern TIME =
        Pattern.compile(
            ".*(timestamp|datetime|createdutc).*|.*edat|sentat|(unix|epoch|utc|local|start|end"
                + "|first|last|created?|creation|sent|send|event|tweet|retweet|post|message|call"
                + "|contact(?=date)|scaled|norm|normalized|rel|relative)*"
                + "(time|date|ts|t|epoch|year|month|week|day|hour|when|created|seen|since)"
                + "(step|utc|unix|s(?<!times|days|hours|years|weeks|months)|ms|sec|seconds|millis"
                + "|scaled|norm|normalized|sent|created|\\d)*");
    static final Pattern MEASURE =
        Pattern.compile(
            ".*((?<!ac)count|weight|score|rating|duration|amount|length|distance)|sum|total|size|sign|cost|age");
    static final Pattern TALLY =
        Pattern.compile(
            "counts?|cnt|n|freq|frequency|times|(num|n)(of)?(messages|calls|retweets|contacts)");
    static final Pattern ROW_ID =
        Pattern.compile(
            "id|idstr|index|idx|row|key|.*(tweet|status|message|msg|post|comment|edge|event|row"
                + "|conversation|thread|record|transaction|call|link|interaction)(id|idstr|no)"
                + "|cascade(id)?|replytosid");
    static final Pattern CONTENT =
        Pattern.compile(
            ".*(text|type|url|hashtags?)|tweet|message|body|subject|content|kind|label|relation"
                + "|relationship|interaction|action|lang|language|topic|note|(item|product|movie|book|song|business)(id)?");
    static final Pattern GROUP =
        Pattern.compile(
            "(group|community|cluster|class|category|department|dept|team|gender|sex)(id)?");

    static final Pattern BOUNDARY = Pattern.compile("[ _.-]+|(?<=[a-z])(?=[A-Z])");

    private Words() {}

    private static Pattern around(String stems) {
      return Pattern.compile(FILLERS + "(" + stems + ")" + FILLERS);
    }
  }

  public static ColumnName of(String name) {
    String key = Columns.key(name);
    if (key.isEmpty() || key.length() > LONGEST || Character.isDigit(key.charAt(0))) {
      return NONE;
    } else if (Vocabulary.isTail(name) || Vocabulary.isHead(name)) {
      return new ColumnName(key, Vocabulary.isTail(name) ? Kind.TAIL : Kind.HEAD, "");
    } else if (Vocabulary.weightAmong(List.of(name)) == 0 || Words.TALLY.matcher(key).matches()) {
      return new ColumnName(key, Kind.MEASURE, "");
    }
    // The order matters: "retweet_id" is no person, and "retweet_time" is none either.
    for (Kind kind :
        List.of(
            Kind.ROW_ID,
            Kind.TIME,
            Kind.MEASURE,
            Kind.AUDIENCE,
            Kind.INFLUENCER,
            Kind.TAIL,
            Kind.HEAD,
            Kind.PERSON,
            Kind.CONTENT,
            Kind.GROUP)) {
      Matcher match = pattern(kind).matcher(key);
      if (match.matches()) {
        return new ColumnName(key, kind, match.group(1) == null ? "" : match.group(1));
      }
    }
    return new ColumnName(key, Kind.UNKNOWN, "");
  }

  /**
   * The names of a whole header. Two that differ in just one word, as "from_city" and "to_city" do,
   * are ends by that word, unless another column could be one.
   */
  public static List<ColumnName> of(List<String> header) {
    List<ColumnName> names = new ArrayList<>(header.stream().map(ColumnName::of).toList());
    int[] open =
        IntStream.range(0, names.size())
            .filter(column -> !header.get(column).isEmpty())
            .filter(
                column -> names.get(column).kind() == Kind.UNKNOWN || names.get(column).isNode())
            .limit(2)
            .toArray();
    if (open.length < 2 || names.stream().anyMatch(ColumnName::isEnd)) {
      return names;
    }
    List<String> left = words(header.get(open[0]));
    List<String> right = words(header.get(open[1]));
    if (left.size() > 1 && left.size() == right.size()) {
      int[] unlike =
          IntStream.range(0, left.size())
              .filter(at -> !left.get(at).equals(right.get(at)))
              .toArray();
      ColumnName one = unlike.length == 1 ? of(left.get(unlike[0])) : NONE;
      ColumnName other = unlike.length == 1 ? of(right.get(unlike[0])) : NONE;
      if (one.lean() * other.lean() < 0) {
        names.set(open[0], new ColumnName(names.get(open[0]).key(), one.kind(), one.key()));
        names.set(open[1], new ColumnName(names.get(open[1]).key(), other.kind(), other.key()));
      }
    }
    return names;
  }

  /** Whether a cell in lower case says what someone did to another, whose influence that shows. */
  static boolean isAct(String cell) {
    for (String act : List.of("retweet", "repost", "repl", "mention", "quote", "follow", "cite")) {
      if (cell.startsWith(act)) {
        return cell.length() <= "mentionsinretweet".length() && !cell.endsWith("by");
      }
    }
    return cell.equals("rt");
  }

  /** Whether the name says which end of an arc the column is. */
  public boolean isEnd() {
    return isRole() || kind == Kind.TAIL || kind == Kind.HEAD;
  }

  /** Whether the name stands for nodes. */
  public boolean isNode() {
    return isEnd() || kind == Kind.PERSON;
  }

  /** Whether the name says who acted on whom. */
  public boolean isRole() {
    return kind == Kind.INFLUENCER || kind == Kind.AUDIENCE;
  }

  /** Whether it is a mere letter or number, as "u" and "node2" are, and so may also be an id. */
  public boolean isSymbol() {
    return key.length() == 1 || key.chars().anyMatch(Character::isDigit);
  }

  /** Whether numbers under this name could be weights, as times and ids cannot. */
  public boolean mayBeWeight() {
    return kind != Kind.TIME && !isIdNumber();
  }

  /** Whether numbers under this name stand for a row or a node, and measure nothing. */
  public boolean isIdNumber() {
    return kind == Kind.ROW_ID || (isNode() && key.endsWith("id"));
  }

  /** Whether the column counts the rows that an arc stands for. */
  boolean isTally() {
    return kind == Kind.MEASURE && Words.TALLY.matcher(key).matches();
  }

  /** Whether the column holds ids of some sort. */
  boolean isId() {
    return (kind == Kind.PERSON && !isPlural())
        || kind == Kind.ROW_ID
        || key.endsWith("id")
        || key.endsWith("idstr");
  }

  /** Whether it is what a table of nodes calls its key, and nothing more. */
  public boolean isBareKey() {
    return List.of("id", "ids", "node", "nodes", "nodeid", "vertex").contains(key);
  }

  /** Whether the column holds labels, types or groups. */
  boolean describes() {
    return kind == Kind.CONTENT || kind == Kind.GROUP;
  }

  /** Whether the column holds the ids of tweets, messages or cascades. */
  boolean isEvent() {
    return kind == Kind.ROW_ID && !isBareKey();
  }

  /** Numbers under a name such as "followers" or "friends" are counts. */
  boolean isPlural() {
    return key.endsWith("s") && !key.endsWith("ids") && !key.endsWith("address");
  }

  /** How surely influence starts at this column (above 0) or ends there (below 0). */
  int lean() {
    // "retweet_user" is the one retweeted beside "user", but the retweeter beside "original_user".
    boolean bare = isBareShare() || stem.equals("quote") || stem.equals("mention");
    boolean loose = isSymbol() || List.of("start", "end", "head", "tail").contains(key);
    return switch (kind) {
      case INFLUENCER -> bare ? 2 : 3;
      case AUDIENCE -> -3;
      case TAIL -> loose ? 0 : 1;
      case HEAD -> loose ? 0 : -1;
      default -> 0;
    };
  }

  /** Beside "source", a "retweet_user" is as often the one who retweeted as the one retweeted. */
  boolean leavesOpen(ColumnName other) {
    return isBareShare() && other.key.startsWith("source");
  }

  private boolean isBareShare() {
    return stem.equals("retweet") || stem.equals("rt") || stem.equals("repost");
  }

  private static List<String> words(String name) {
    return name.length() > LONGEST ? List.of() : List.of(Words.BOUNDARY.split(name));
  }

  private static Pattern pattern(Kind kind) {
    return switch (kind) {
      case TAIL -> Words.TAIL;
      case HEAD -> Words.HEAD;
      case INFLUENCER -> Words.INFLUENCER;
      case AUDIENCE -> Words.AUDIENCE;
      case PERSON -> Words.PERSON;
      case TIME -> Words.TIME;
      case MEASURE -> Words.MEASURE;
      case ROW_ID -> Words.ROW_ID;
      case GROUP -> Words.GROUP;
      case CONTENT, UNKNOWN -> Words.CONTENT;
    };
  }
}
