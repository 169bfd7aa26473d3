package dev.grapevine.formats.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.Source;
import dev.grapevine.formats.TextOptions;
import dev.grapevine.formats.internal.workbook.Workbook;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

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

  private final Supplier<InputStream> content;
  private final Origin origin;
  private final TextOptions options;
  private final Allowance allowance;
  private final Set<String> notes = new LinkedHashSet<>();
  private final byte[] start;
  private Container container;
  private Encoding encoding;
  private boolean trusted;
  private int skippedLines;

  private Text(
      Supplier<InputStream> content, Origin origin, TextOptions options, Allowance allowance)
      throws IOException {
    this.content = content;
    this.origin = origin;
    this.options = options;
    this.allowance = allowance;
    try (InputStream in = content.get()) {
      start = in.readNBytes(HEAD_BYTES);
    }
    container = Container.of(new String(start, ISO_8859_1));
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
      Text text = open(source, origin, options, progress.andThen(source.monitor()::progress));
      try {
        return parser.parse(text);
      } catch (InputException e) {
        if (text.trusted || String.valueOf(e.getMessage()).indexOf(UNDECODED) < 0) {
          throw e;
        }
        text.settleEncoding();
        return parser.parse(text);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Text open(
      Source source, Origin origin, TextOptions options, DoubleConsumer progress)
      throws IOException {
    Allowance allowance = new Allowance(source, origin, progress);
    Text file = new Text(new Unpacker(source, origin, progress)::open, origin, options, allowance);
    if (file.container == Container.OFFICE) {
      return file.as(Workbook.transcribe(file.whole(), origin, options, allowance), progress);
    } else if (file.container == Container.PLAIN) {
      Refusals.requireKnownText(file, new String(file.start, ISO_8859_1));
    } else if (!origin.field().equals(GRAPH)) {
      throw origin.error(
          "it is a MATLAB file, which is read only as a graph; take that graph's node attributes"
              + " with --group-by or %s, or save the table as CSV",
          origin.option("columns"));
    }
    file.trusted = file.container != Container.PLAIN;
    return file;
  }

  /** What the file is. The lines of a workbook are the rows of one sheet. */
  public Container container() {
    return container;
  }

  /** What a reader answers to if it holds the file in memory. */
  public Allowance allowance() {
    return allowance;
  }

  /** The unpacked bytes of a file that is not text. */
  public InputStream binary() {
    return content.get();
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
    Lines lines =
        new Lines(
            encoding.charset().equals(UTF_8)
                ? in
                : Codecs.toUtf8(new InputStreamReader(in, encoding.charset())),
            origin);
    for (int line = 0; line < skippedLines; line++) {
      lines.next();
    }
    return lines;
  }

  /** Makes {@link #lines} start below a banner of this many lines. */
  public void skipLines(int count) {
    skippedLines = count;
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
    InputStream in = content.get();
    in.skipNBytes(encoding.markLength());
    return in;
  }

  private byte[] whole() throws IOException {
    try (InputStream in = content.get()) {
      return allowance.readAll(in);
    }
  }

  private Text as(Transcript rows, DoubleConsumer progress) throws IOException {
    TextOptions settled =
        new TextOptions(
            "utf-8",
            rows.tabbed() ? "tab" : options.delimiter(),
            options.header(),
            options.decimal(),
            options.sheet());
    // The lines are read as a file is, so that reading them can be cancelled too.
    Source lines = new Source(origin.file(), rows.lines().size(), rows.lines()::open);
    Text text =
        new Text(
            new Unpacker(lines, origin, progress)::openAsItIs, rows.origin(), settled, allowance);
    text.container = container;
    text.trusted = true;
    text.notes.addAll(rows.notes());
    return text;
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
