package dev.grapevine.server.internal.files;

import dev.grapevine.formats.TextOptions;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.v1.File;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the messages that describe a file. */
public final class FileMessages {
  private static final Pattern SHA_256 = Pattern.compile("[0-9a-f]{64}");
  private static final int LONGEST_NAME = 300;

  private FileMessages() {}

  /** What to call a file in messages. */
  public static String name(File file) {
    String name = file.getName();
    return name.isEmpty() ? "the file" : name.substring(Math.max(0, name.length() - LONGEST_NAME));
  }

  /** The hash of a file's bytes, checked so that it is safe as a file name. */
  public static String sha256(File file) {
    if (file.hasContent()) {
      MessageDigest digest = newDigest();
      digest.update(file.getContent().asReadOnlyByteBuffer());
      return finish(digest);
    }
    if (!SHA_256.matcher(file.getSha256()).matches()) {
      throw Failure.invalid(
          "sha256",
          "%s needs its content, or the 64 lower-case hexadecimal digits that UploadFile returned",
          name(file));
    }
    return file.getSha256();
  }

  /** Starts the hash by which files are known. */
  public static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** Ends a hash, in lower-case hexadecimal. */
  public static String finish(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest());
  }

  /** The readers' form of the options. */
  public static TextOptions textOptions(dev.grapevine.v1.TextOptions text) {
    return new TextOptions(
        text.getEncoding(),
        text.getDelimiter(),
        text.hasHeader() ? Optional.of(text.getHeader()) : Optional.empty(),
        text.getDecimal(),
        text.getSheet());
  }
}
