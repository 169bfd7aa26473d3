package dev.grapevine.server.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.server.internal.clients.Caller;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UploadsTest {
  @TempDir Path folder;
  private Instant now = Instant.EPOCH;

  @Test
  void anUnusedUploadExpiresWithoutAnotherComing() throws IOException {
    Clock clock =
        new Clock() {
          @Override
          public Instant instant() {
            return now;
          }

          @Override
          public ZoneId getZone() {
            return ZoneOffset.UTC;
          }

          @Override
          public Clock withZone(ZoneId zone) {
            return this;
          }
        };
    Uploads uploads = new Uploads(() -> folder.resolve("upload"), clock);
    uploads.add(Caller.UNNAMED, "ab".repeat(32), uploads.begin(), 0);

    now = now.plus(Duration.ofMinutes(9));
    uploads.expire();
    assertThat(uploads.dropOne()).as("one that a queued request may need").isFalse();
    now = now.plus(Duration.ofDays(1));
    uploads.expire();

    assertThat(folder).isEmptyDirectory();
  }
}
