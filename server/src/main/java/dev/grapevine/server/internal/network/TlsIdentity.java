package dev.grapevine.server.internal.network;

import dev.grapevine.server.ListenSettings;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.util.AdvancedTlsX509KeyManager;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The server's certificates and key. Connections made after a change get the new ones. */
final class TlsIdentity implements Runnable {
  private static final Pattern BLOCK = Pattern.compile("-+BEGIN ([A-Z0-9 ]+)-+([^-]*)-+END");

  private final AdvancedTlsX509KeyManager keys = new AdvancedTlsX509KeyManager();
  private final Reloaded<Pem> files;

  private record Pem(String certificates, String key) {}

  /**
   * Reads the files.
   *
   * @throws IllegalArgumentException if they cannot be used
   */
  TlsIdentity(ListenSettings.Tls tls) {
    Pem first = read(tls);
    // A pipe reads only once.
    boolean again =
        Files.isRegularFile(tls.certificates()) && Files.isRegularFile(tls.privateKey());
    files =
        new Reloaded<>(
            "the TLS certificate and key", first, () -> again ? read(tls) : first, this::use);
  }

  ServerCredentials credentials() {
    return TlsServerCredentials.newBuilder().keyManager(keys).build();
  }

  /** Looks for a change. */
  @Override
  public void run() {
    files.run();
  }

  private static Pem read(ListenSettings.Tls tls) {
    return new Pem(read(tls.certificates(), "--tls-cert"), read(tls.privateKey(), "--tls-key"));
  }

  private static String read(Path file, String option) {
    try {
      return Files.readString(file, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw unusable("cannot read " + option + " " + file);
    }
  }

  private void use(Pem pem) {
    X509Certificate[] chain = chain(pem.certificates());
    keys.updateIdentityCredentials(chain, keyOf(chain[0].getPublicKey(), pem.key()));
  }

  private static X509Certificate[] chain(String pem) {
    List<X509Certificate> chain = new ArrayList<>();
    try {
      for (byte[] block : blocks(pem, "CERTIFICATE")) {
        chain.add(
            (X509Certificate)
                CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(block)));
      }
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw unusable("a certificate is damaged");
    }
    if (chain.isEmpty()) {
      throw unusable("--tls-cert holds no certificate");
    }
    return chain.toArray(X509Certificate[]::new);
  }

  /** A wrong key would only show as handshakes that fail, so it signs something here. */
  private static PrivateKey keyOf(PublicKey certified, String pem) {
    List<byte[]> blocks = blocks(pem, "PRIVATE KEY");
    if (blocks.isEmpty()) {
      throw unusable("--tls-key holds no \"BEGIN PRIVATE KEY\"");
    }
    String kind = certified.getAlgorithm();
    try {
      PrivateKey key =
          KeyFactory.getInstance(kind).generatePrivate(new PKCS8EncodedKeySpec(blocks.get(0)));
      Signature signature =
          Signature.getInstance(
              switch (kind) {
                case "RSA", "RSASSA-PSS" -> "SHA256withRSA";
                case "EC" -> "SHA256withECDSA";
                default -> kind;
              });
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certified);
      if (signature.verify(signed)) {
        return key;
      }
    } catch (GeneralSecurityException e) {
      throw mismatch(e);
    }
    throw mismatch(null);
  }

  private static List<byte[]> blocks(String pem, String label) {
    return BLOCK
        .matcher(pem)
        .results()
        .filter(block -> block.group(1).equals(label))
        .map(block -> Base64.getMimeDecoder().decode(block.group(2)))
        .toList();
  }

  private static IllegalArgumentException mismatch(@Nullable Exception cause) {
    return new IllegalArgumentException(
        "the key of --tls-key does not match the first certificate of --tls-cert; give the key that"
            + " the certificate was made with",
        cause);
  }

  private static IllegalArgumentException unusable(String why) {
    return new IllegalArgumentException(
        "cannot use --tls-cert and --tls-key ("
            + why
            + "); they must be PEM files, with the key in unencrypted PKCS #8");
  }
}
