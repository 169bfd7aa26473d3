package dev.grapevine.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** These only build settings: no test listens beyond loopback. */
class ListenSettingsTest {
  private static final InetSocketAddress EVERYWHERE = new InetSocketAddress(0);
  private static final InetSocketAddress LOOPBACK = ListenSettings.loopback(0).address();
  private static final Optional<ListenSettings.Tls> TLS =
      Optional.of(new ListenSettings.Tls(Path.of("cert"), Path.of("key")));

  @Test
  void beyondLoopbackNeedsBothTlsAndATokenOrInsecure() {
    assertThatThrownBy(() -> settings(EVERYWHERE, TLS, List.of(), false, LOOPBACK))
        .hasMessageContaining("--insecure");
    assertThatThrownBy(() -> settings(EVERYWHERE, Optional.empty(), List.of("t"), false, LOOPBACK))
        .hasMessageContaining("--insecure");
    assertThatThrownBy(() -> settings(LOOPBACK, TLS, List.of("t"), false, EVERYWHERE))
        .hasMessageContaining("metrics");

    assertThat(settings(EVERYWHERE, TLS, List.of("t"), false, LOOPBACK).insecure()).isFalse();
    assertThat(settings(EVERYWHERE, Optional.empty(), List.of(), true, EVERYWHERE).insecure())
        .isTrue();
  }

  @Test
  void neverShowsAToken() {
    assertThat(settings(LOOPBACK, TLS, List.of("secret"), false, LOOPBACK).toString())
        .doesNotContain("secret");
    for (String wrong : List.of("my own secret", "secret".repeat(6) + " ana", "sécret")) {
      assertThatThrownBy(() -> settings(LOOPBACK, TLS, List.of(wrong), false, LOOPBACK))
          .hasMessageNotContaining("cret");
    }
  }

  private static ListenSettings settings(
      InetSocketAddress address,
      Optional<ListenSettings.Tls> tls,
      List<String> tokens,
      boolean insecure,
      InetSocketAddress metrics) {
    return new ListenSettings(
        address, tls, tokens, insecure, Optional.of(metrics), Duration.ZERO, Duration.ZERO);
  }
}
