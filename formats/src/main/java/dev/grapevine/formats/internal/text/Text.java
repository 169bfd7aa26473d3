package dev.grapevine.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.Source;
import dev.grapevine.formats.TextOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;

/**
 * A file as text, which can be read any number of times, and the notes on how it was understood.
 *
 * <p>Bytes that are not in its character set matter only where they reach an id, a group or an
 * error. Only then is the whole file examined, and perhaps read again in a legacy code page.
 */
public final class Text {
  /** The field of a graph file. */
  public static final String GRAPH = "graph";

  private static final char UNDECODED = '\ufffd';
  private static final int HEAD_BYTES = 1 << 13;

  private final Unpacker unpacker;
  private final Origin origin;
  private final TextOptions options;
  private final Set<String> notes = new LinkedHashSet<>();
  private final byte[] start;
  private Encoding encoding;
  private boolean trusted;

  private Text(Unpacker unpacker, Origin origin, TextOptions options) throws IOException {
    this.unpacker = unpacker;
    this.origin = origin;
    this.options = options;
    try (InputStream in = unpacker.open()) {
      start = in.readNBytes(HEAD_BYTES);
    }
    encoding = Encoding.detect(start, options.encoding(), origin);
  }

  /** Makes something of a text. It may be called a second time, with another character set. */
  @FunctionalInterface
  public interface Parser<T> {
    T parse(Text text) throws IOException;
  }

  /** Unpacks and decodes a file for a parser, blaming {@code field} for its faults. */
  public static <T> T read(
      Source source, String field, TextOptions options, DoubleConsumer progress, Parser<T> parser) {
    Origin origin = new Origin(source.name(), field);
    try {
      Text text = new Text(new Unpacker(source, origin, progress), origin, options);
      text.refuseBinary();
      try {
        return parser.parse(text);
      } catch (InputException e) {
        if (String.valueOf(e.getMessage()).indexOf(UNDECODED) < 0) {
          throw e;
        }
        text.settleEncoding();
        return parser.parse(text);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Origin origin() {
    return origin;
  }

  public TextOptions options() {
    return options;
  }

  /** The first few thousand characters. */
  public String head() {
    int mark = encoding.markLength();
    return new String(start, mark, start.length - mark, encoding.charset());
  }

  public Lines lines() throws IOException {
    InputStream in = bytes();
    return new Lines(
        encoding.charset().equals(UTF_8)
            ? in
            : Codecs.toUtf8(new InputStreamReader(in, encoding.charset())),
        origin);
  }

  public ValueReader reader() throws IOException {
    return new ValueReader(new InputStreamReader(bytes(), encoding.charset()), origin);
  }

  /** Passes a value that will be kept, unless some of its bytes could not be decoded. */
  public String decoded(String value, long line) {
    if (!trusted && value.indexOf(UNDECODED) >= 0) {
      throw origin.errorAt(
          line,
          "a value with %s is not valid %s; pass %s",
          UNDECODED,
          encoding.charset(),
          origin.option("encoding"));
    }
    return value;
  }

  /** Records a guess or a hint, once. */
  public void note(String message, Object... values) {
    notes.add(Phrases.format(message, values));
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  private InputStream bytes() throws IOException {
    InputStream in = unpacker.open();
    in.skipNBytes(encoding.markLength());
    return in;
  }

  private void refuseBinary() {
    String head = head();
    int controls = 0;
    for (int at = 0; at < head.length(); at++) {
      char letter = head.charAt(at);
      controls += letter < '\t' || (letter > '\r' && letter < '\032') ? 1 : 0;
    }
    if (controls > 2 + head.length() / 50) {
      throw origin.error(
          "it is not text; save it as CSV or another text format, or pass %s if it is text",
          origin.option("encoding"));
    }
  }

  private void settleEncoding() throws IOException {
    notes.clear();
    trusted = true;
    try (InputStream in = bytes()) {
      if (encoding.fits(in)) {
        return;
      }
    }
    long line = firstUndecodedLine();
    try (InputStream in = bytes()) {
      if (!encoding.assumed() || !Encoding.looksWestern(in)) {
        throw origin.errorAt(
            line,
            "the text is not valid %s; name its encoding with %s, such as windows-1252,"
                + " windows-1251 or shift_jis",
            encoding.charset(),
            origin.option("encoding"));
      }
    }
    encoding = Encoding.western();
    note(
        "Line %d is not UTF-8, so the file was read as windows-1252; if names look wrong, pass %s.",
        line, origin.option("encoding"));
  }

  private long firstUndecodedLine() throws IOException {
    try (ValueReader reader = reader()) {
      long line = 1;
      int last = 0;
      for (int next = reader.read(); next >= 0 && next != UNDECODED; next = reader.read()) {
        line += next == '\r' || (next == '\n' && last != '\r') ? 1 : 0;
        last = next;
        reader.startValue();
      }
      return line;
    }
  }
}
