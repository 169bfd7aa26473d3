package dev.grapevine.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.stream.Stream;

/** Makes a certificate for 127.0.0.1 with the JDK's keytool, so that no key is committed. */
final class SelfSigned {
  private SelfSigned() {}

  /** Writes cert.pem and key.pem. */
  static void writeTo(Path folder) throws Exception {
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    String options =
        "-genkeypair -alias test -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -keystore store"
            + " -storepass password -J-Xmx64m -J-XX:TieredStopAtLevel=1";
    Process process =
        new ProcessBuilder(
                Stream.concat(Stream.of(keytool), Stream.of(options.split(" "))).toList())
            .directory(folder.toFile())
            .start();
    assertThat(process.waitFor()).isZero();
    char[] password = "password".toCharArray();
    KeyStore store = KeyStore.getInstance(folder.resolve("store").toFile(), password);
    write(folder.resolve("cert.pem"), "CERTIFICATE", store.getCertificate("test").getEncoded());
    write(folder.resolve("key.pem"), "PRIVATE KEY", store.getKey("test", password).getEncoded());
  }

  private static void write(Path file, String kind, byte[] bytes) throws IOException {
    String text = Base64.getMimeEncoder().encodeToString(bytes);
    Files.writeString(
        file, "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(kind, text, kind));
  }
}
