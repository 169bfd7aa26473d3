package dev.grapevine.client;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.TlsChannelCredentials;
import io.grpc.stub.MetadataUtils;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Where a server listens, and how to be let in. It is immutable: each change returns a copy. */
public final class Endpoint {
  private static final int KEEPALIVE_SECONDS = 30;

  private final HostAndPort address;
  private final ChannelCredentials credentials;
  private final @Nullable String token;

  private Endpoint(HostAndPort address, ChannelCredentials credentials, @Nullable String token) {
    this.address = address;
    this.credentials = credentials;
    this.token = token;
  }

  /**
   * A server at {@code HOST:PORT}, without TLS or a token.
   *
   * @throws IllegalArgumentException if the address has another form
   */
  public static Endpoint of(String address) {
    if (!address.matches("([\\w.-]+|\\[[\\p{XDigit}:.]+]):\\d{1,5}")) {
      throw new IllegalArgumentException("'" + address + "' is not of the form HOST:PORT");
    }
    return new Endpoint(HostAndPort.fromString(address), InsecureChannelCredentials.create(), null);
  }

  /** Uses TLS, and trusts the authorities that this JDK trusts. */
  public Endpoint withTls() {
    return new Endpoint(address, TlsChannelCredentials.create(), token);
  }

  /**
   * Uses TLS, and trusts only the certificates in a PEM file.
   *
   * @throws IllegalArgumentException if the file holds no certificate
   */
  public Endpoint withTls(Path authorities) throws IOException {
    byte[] pem = Files.readAllBytes(authorities);
    try {
      CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(pem));
    } catch (CertificateException e) {
      throw new IllegalArgumentException(authorities + " holds no certificate in PEM form", e);
    }
    InputStream in = new ByteArrayInputStream(pem);
    return new Endpoint(
        address, TlsChannelCredentials.newBuilder().trustManager(in).build(), token);
  }

  /**
   * Sends a bearer token with each call. Choose TLS first, unless the server is on this machine.
   *
   * @throws IllegalArgumentException if the token cannot stand in a header, or would cross the
   *     network in the clear
   */
  public Endpoint withToken(String token) {
    if (!token.matches("\\p{Graph}+")) {
      throw new IllegalArgumentException("a token must be one word of printable ASCII");
    }
    if (!(credentials instanceof TlsChannelCredentials) && !isLoopback()) {
      throw new IllegalArgumentException("a token is sent beyond this machine only over TLS");
    }
    return new Endpoint(address, credentials, token);
  }

  /** The address alone, never the token. */
  @Override
  public String toString() {
    return address.toString();
  }

  ManagedChannel open() {
    ManagedChannelBuilder<?> builder =
        Grpc.newChannelBuilderForAddress(address.getHost(), address.getPort(), credentials)
            .keepAliveTime(KEEPALIVE_SECONDS, TimeUnit.SECONDS);
    if (token != null) {
      Metadata headers = new Metadata();
      headers.put(
          Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
      builder.intercept(MetadataUtils.newAttachHeadersInterceptor(headers));
    }
    return builder.build();
  }

  private boolean isLoopback() {
    String host = address.getHost();
    return InetAddresses.isInetAddress(host)
        ? InetAddresses.forString(host).isLoopbackAddress()
        : host.equalsIgnoreCase("localhost");
  }
}
