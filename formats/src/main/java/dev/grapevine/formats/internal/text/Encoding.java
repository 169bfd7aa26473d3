package dev.grapevine.formats.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a file's bytes become text.
 *
 * @param markLength the bytes of a byte-order mark, which are skipped
 * @param assumed whether neither the user nor the file named the character set
 */
record Encoding(Charset charset, int markLength, boolean assumed) {
  private static final String WESTERN_PUNCTUATION = "\u00a0‘’“”„–—…«»°·€©®™´";

  /** Goes by a byte-order mark, the option, the zeros of UTF-16 or an XML declaration, in turn. */
  static Encoding detect(byte[] start, String option, Origin origin) {
    Charset given = option.isEmpty() ? null : named(option.strip());
    if (given == null && !option.isEmpty()) {
      throw origin.badOption("encoding", option, "a character set such as utf-8 or windows-1252");
    }
    String head = new String(start, ISO_8859_1);
    if (head.startsWith("\357\273\277")) {
      return new Encoding(
          given == null || given.name().startsWith("UTF") ? UTF_8 : given, 3, false);
    } else if (head.startsWith("\377\376\0\0")) {
      return new Encoding(Charset.forName("UTF-32LE"), 4, false);
    } else if (head.startsWith("\0\0\376\377")) {
      return new Encoding(Charset.forName("UTF-32BE"), 4, false);
    } else if (head.startsWith("\377\376")) {
      return new Encoding(UTF_16LE, 2, false);
    } else if (head.startsWith("\376\377")) {
      return new Encoding(UTF_16BE, 2, false);
    } else if (given != null && !given.name().equals("UTF-16")) {
      return new Encoding(given, 0, false);
    }
    int[] zeros = new int[2];
    for (int at = 0; at < start.length; at++) {
      zeros[at % 2] += start[at] == 0 ? 1 : 0;
    }
    if (given != null || Math.abs(zeros[0] - zeros[1]) > 1 + start.length / 8) {
      return new Encoding(zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE, 0, false);
    }
    Charset declared = head.startsWith("<?xml") ? declared(head) : null;
    return declared == null ? new Encoding(UTF_8, 0, true) : new Encoding(declared, 0, false);
  }

  static Encoding western() {
    return new Encoding(Charset.forName("windows-1252"), 0, false);
  }

  /** Whether every byte belongs to a character. */
  boolean fits(InputStream bytes) throws IOException {
    try {
      new InputStreamReader(bytes, charset.newDecoder()).transferTo(Writer.nullWriter());
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /**
   * Whether the bytes read well as windows-1252. Western text has accents here and there among
   * plain letters; other code pages give runs of them, or symbols, and so does stray UTF-8.
   */
  static boolean looksWestern(InputStream bytes) throws IOException {
    Reader reader = new InputStreamReader(bytes, western().charset);
    char[] buffer = new char[1 << 13];
    int run = 0;
    for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
      for (int at = 0; at < count; at++) {
        char letter = buffer[at];
        boolean accented = letter >= 'À' && letter <= 'ž' && letter != '×' && letter != '÷';
        boolean afterUtf8Lead = run > 0 && at > 0 && "ÂÃ".indexOf(buffer[at - 1]) >= 0;
        if (letter >= 0x80
            && !accented
            && (afterUtf8Lead || WESTERN_PUNCTUATION.indexOf(letter) < 0)) {
          return false;
        }
        run = accented ? run + 1 : 0;
        if (run > 2) {
          return false;
        }
      }
    }
    return true;
  }

  /** A declaration of UTF-16 that can be read byte by byte is false, and UTF-8 is the default. */
  private static @Nullable Charset declared(String head) {
    Matcher matcher = Pattern.compile("<\\?xml[^>]*encoding *= *[\"']([\\w.:-]+)").matcher(head);
    Charset charset = matcher.lookingAt() ? named(matcher.group(1)) : null;
    return charset == null || charset.name().startsWith("UTF") ? null : charset;
  }

  private static @Nullable Charset named(String name) {
    try {
      return Charset.forName(name.equalsIgnoreCase("latin-1") ? "latin1" : name);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
