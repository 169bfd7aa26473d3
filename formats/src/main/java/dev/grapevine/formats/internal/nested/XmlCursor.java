package dev.grapevine.formats.internal.nested;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Phrases;
import dev.grapevine.formats.internal.text.Text;
import dev.grapevine.formats.internal.text.ValueReader;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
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
  private final Text text;
  private final ValueReader in;
  private final XMLStreamReader xml;
  private final StringBuilder content = new StringBuilder();
  private int depth;

  private XmlCursor(Text text, ValueReader in) throws IOException {
    this.text = text;
    this.in = in;
    while (Character.isWhitespace(in.peek())) {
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
      XmlCursor cursor = new XmlCursor(text, in);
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

  /** The name of the root element: "graphml" or "gexf". */
  public static String rootName(Text text) throws IOException {
    if (text.head().toLowerCase(Locale.ROOT).strip().startsWith("<!doctype html")) {
      throw text.origin().error("it is a web page; download the graph file itself");
    }
    try (XmlCursor cursor = open(text, "graphml", "gexf")) {
      return cursor.name();
    }
  }

  /** How deep the current element lies. The root is at 1. */
  int depth() {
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

  /** The element's name, without any prefix. */
  String name() {
    String name = xml.getLocalName();
    return name.substring(name.indexOf(':') + 1);
  }

  @Nullable String attribute(String name) {
    return xml.getAttributeValue(null, name);
  }

  String attribute(String name, String fallback) {
    return Objects.requireNonNullElse(attribute(name), fallback);
  }

  /** Moves past the element, and returns its text; or null if it holds elements, as yEd's do. */
  @Nullable String content() {
    int own = depth;
    boolean plain = true;
    content.setLength(0);
    while (depth >= own) {
      int event = step();
      plain &= event != XMLStreamConstants.START_ELEMENT;
      if (plain && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)) {
        content.append(xml.getText());
        if (content.length() > Limits.LINE) {
          throw error("one value is past the limit of %d MiB", Limits.LINE >> 20);
        }
      }
    }
    return plain ? content.toString() : null;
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
    return text.origin().errorAt(line(), message, values);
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
    return text.origin()
        .errorAt(
            e.getLocation() == null ? 0 : e.getLocation().getLineNumber(),
            "the XML is not well formed (%s); mend it, or export it again",
            Phrases.visible(cause.substring(0, Math.min(cause.length(), 160))));
  }
}
