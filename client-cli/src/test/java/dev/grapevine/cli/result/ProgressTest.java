package dev.grapevine.cli.result;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.grapevine.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final ByteArrayOutputStream screen = new ByteArrayOutputStream();

  @Test
  void aTerminalIsRedrawnWithNoUpdateAndLeftClean() {
    Terminal terminal = tickThrice(12);
    terminal.print("result");
    terminal.flush();

    assertThat(shown())
        .containsOnlyOnce("grapevine: slow")
        .contains("bar 2\ntime so ...", "bar 1\n")
        .endsWith("\r\033[K\033[A\r\033[Kresult" + System.lineSeparator());
  }

  @Test
  void aLogGetsTheWarningOnceAndNoEscapeCodes() {
    tickThrice(0);
    assertThat(shown()).containsOnlyOnce("grapevine: slow").doesNotContain("\033");
  }

  private Terminal tickThrice(int width) {
    Terminal terminal = new Terminal(InputStream.nullInputStream(), screen, screen, width);
    CountDownLatch ticks = new CountDownLatch(3);
    Progress.Status status =
        new Progress.Status() {
          @Override
          public List<String> lines(double now) {
            ticks.countDown();
            return List.of("bar " + ticks.getCount(), "time so far, at length");
          }

          @Override
          public Optional<String> warning(double now) {
            return Optional.of("slow");
          }
        };
    boolean ticked =
        new Progress(terminal)
            .during(
                status, () -> Uninterruptibles.awaitUninterruptibly(ticks, Duration.ofMinutes(1)));
    assertThat(ticked).isTrue();
    return terminal;
  }

  private String shown() {
    return screen.toString(StandardCharsets.UTF_8);
  }
}
