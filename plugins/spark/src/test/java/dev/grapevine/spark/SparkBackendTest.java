package dev.grapevine.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.spark.internal.Masters;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkBackendTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          spark://127.0.0.1 | spark.app.name | x | is no master URL
          spark:// | spark.app.name | x | is no master URL
          spark://127.0.0.1:99999 | spark.app.name | x | is no master URL
          local | executor.memory | 1g | is no setting of Spark
          local | spark.grapevine.wait | 1 | unknown setting spark.grapevine.wait
          local | spark.grapevine.localMillis | -1 | must be a whole number
          local | spark.home | no-such-folder | set spark.home to a Spark installation
          """)
  void aWrongAddressOrSettingIsNamed(String master, String key, String value, String message) {
    assertThatThrownBy(() -> new SparkBackend().connect(master, Map.of(key, value)))
        .isInstanceOf(SampleBackend.UnavailableException.class)
        .hasMessageContaining(message);
  }

  @Test
  void oneListeningMasterAmongSeveralIsEnough() throws IOException {
    String url;
    try (ServerSocket standby = listen()) {
      try (ServerSocket first = listen()) {
        url = "spark://127.0.0.1:" + first.getLocalPort() + ",127.0.0.1:" + standby.getLocalPort();
      }
      Masters.requireListening(url);
    }
    assertThatThrownBy(() -> Masters.requireListening(url))
        .hasMessageStartingWith("cannot reach the Spark master " + url);
  }

  @Test
  void anInstallationsDefaultsYieldToTheUsersSettings() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("conf")).resolve("spark-defaults.conf"),
        "# ours\nspark.executor.memory  4g \nspark.cores.max=8\n");
    assertThat(new Installation(folder).withDefaults(Map.of("spark.cores.max", "2")))
        .isEqualTo(Map.of("spark.executor.memory", "4g", "spark.cores.max", "2"));
  }

  @Test
  void sparkSeesTheSdkAndNoOtherLibraryOfItsHost() throws Exception {
    try (SparkLoader loader = new SparkLoader(List.of())) {
      assertThat(loader.loadClass(SampleBackend.class.getName())).isEqualTo(SampleBackend.class);
      for (String name :
          List.of(
              "io.netty.channel.Channel",
              "com.google.common.base.Optional",
              "com.google.protobuf.Message")) {
        assertThat(getClass().getClassLoader().loadClass(name)).isNotNull();
        assertThatThrownBy(() -> loader.loadClass(name)).isInstanceOf(ClassNotFoundException.class);
      }
    }
  }

  private static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
  }
}
