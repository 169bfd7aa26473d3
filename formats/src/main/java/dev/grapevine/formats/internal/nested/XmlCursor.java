package dev.grapevine.formats.internal.nested;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Phrases;
import dev.grapevine.formats.internal.text.Text;
import dev.grapevine.formats.internal.text.ValueReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.MissingResourceException;
import java.util.Objects;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Walks the elements of an XML file. It reads no DTD, so it resolves no entity of any kind. */
public final class XmlCursor implements Closeable {
  /** Where yEd and yEd Live keep the text on a node. */
  private static final List<String> DRAWN_LABELS = List.of("NodeLabel", "Label.Text");

  private final Origin origin;
  private final ValueReader in;
  private final XMLStreamReader xml;
  private final StringBuilder content = new StringBuilder();
  private String drawnLabel = "";
  private int depth;

  private XmlCursor(Origin origin, ValueReader in) throws IOException {
    this.origin = origin;
    this.in = in;
    while (Character.isWhitespace(in.peek()) || in.peek() == '\ufeff') {
      in.read();
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // Tools misspell namespaces, or use prefixes that they never declare.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    // These count every &amp; in the file, and newer JDKs set them low.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    try {
      xml = factory.createXMLStreamReader(in);
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  /** Opens a file at its root element, which must have one of these names. */
  static XmlCursor open(Text text, String... roots) throws IOException {
    ValueReader in = text.reader();
    try {
      XmlCursor cursor = new XmlCursor(text.origin(), in);
      if (!cursor.nextChild(0) || !List.of(roots).contains(cursor.name())) {
        throw cursor.error(
            "this is %s, not %s; is it the right file?",
            cursor.depth == 0 ? "empty" : quote(cursor.name()), String.join(" or ", roots));
      }
      return cursor;
    } catch (RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Opens any XML before its root element. */
  public static XmlCursor open(Origin origin, Reader reader) throws IOException {
    return new XmlCursor(origin, new ValueReader(reader, origin));
  }

  /** The name of the root element: "graphml" or "gexf". */
  public static String rootName(Text text) throws IOException {
    try (XmlCursor cursor = open(text, "graphml", "gexf")) {
      return cursor.name();
    }
  }

  /** How deep the current element lies. The root is at 1. */
  public int depth() {
    return depth;
  }

  /** Moves to the next child of the open element at this depth, or else past that element. */
  boolean nextChild(int parent) {
    while (true) {
      int event = step();
      if (event == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
        return true;
      } else if (event == XMLStreamConstants.END_DOCUMENT || depth < parent) {
        return false;
      }
    }
  }

  /** Moves to the next element at any depth, if there is one. */
  public boolean nextElement() {
    int event = step();
    while (event != XMLStreamConstants.START_ELEMENT && event != XMLStreamConstants.END_DOCUMENT) {
      event = step();
    }
    return event == XMLStreamConstants.START_ELEMENT;
  }

  /** How much has been read, give or take a buffer. */
  public long characters() {
    return in.characters();
  }

  /** The element's name, without any prefix. */
  public String name() {
    String name = xml.getLocalName();
    return name.substring(name.indexOf(':') + 1);
  }

  public @Nullable String attribute(String name) {
    return xml.getAttributeValue(null, name);
  }

  public String attribute(String name, String fallback) {
    return Objects.requireNonNullElse(attribute(name), fallback);
  }

  /** Moves past the element, and returns its text; or null if it holds elements, as yEd's do. */
  public @Nullable String content() {
    int own = depth;
    boolean plain = true;
    boolean inLabel = false;
    content.setLength(0);
    while (depth >= own) {
      int event = step();
      if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
        boolean opens = event == XMLStreamConstants.START_ELEMENT;
        if (opens && (plain || content.chars().allMatch(Character::isWhitespace))) {
          content.setLength(0);
        }
        plain &= !opens;
        inLabel = opens && content.isEmpty() && DRAWN_LABELS.contains(name());
      } else if ((plain || inLabel)
          && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)) {
        content.append(xml.getText());
        if (content.length() > Limits.LINE) {
          throw error("one value is past the limit of %d MiB", Limits.LINE >> 20);
        }
      }
    }
    drawnLabel = plain ? "" : content.toString().strip().replaceAll("\\s+", " ");
    return plain ? content.toString() : null;
  }

  /** The first label in the drawing that {@link #content} last passed over, or the empty text. */
  String drawnLabel() {
    return drawnLabel;
  }

  /** Reads to the end, since a second document or other damage may follow the root. */
  void finish() {
    if (nextChild(0)) {
      throw error("a second document starts here; keep one in a file");
    }
  }

  long line() {
    return xml.getLocation().getLineNumber();
  }

  InputException error(String message, Object... values) {
    return origin.errorAt(line(), message, values);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private int step() {
    int event;
    try {
      event = xml.next();
    } catch (XMLStreamException e) {
      throw malformed(e);
    } catch (MissingResourceException e) {
      // The JDK lacks the message for a stray character in a DTD.
      throw error("the XML is not well formed; mend it, or export it again");
    }
    in.startValue();
    depth +=
        event == XMLStreamConstants.START_ELEMENT
            ? 1
            : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
    if (depth >= Limits.NESTING) {
      throw error("elements nest past the limit of %d", Limits.NESTING);
    }
    return event;
  }

  private InputException malformed(XMLStreamException e) {
    String message = String.valueOf(e.getMessage());
    String cause =
        message.substring(message.lastIndexOf('\n') + 1).replaceAll("^Message: |\\.$", "");
    return origin.errorAt(
        e.getLocation() == null ? 0 : e.getLocation().getLineNumber(),
        "the XML is not well formed (%s); mend it, or export it again",
        Phrases.visible(cause.substring(0, Math.min(cause.length(), 160))));
  }
}
