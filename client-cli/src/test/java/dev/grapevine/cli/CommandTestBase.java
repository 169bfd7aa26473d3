package dev.grapevine.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.grapevine.cli.session.CtrlC;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.client.FakeServer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands in this process, against a scripted server on a real socket. */
abstract class CommandTestBase {
  @TempDir Path folder;
  FakeServer server;
  String input = "";

  record Outcome(int status, String out, String err) {
    JsonObject json() {
      return JsonParser.parseString(out).getAsJsonObject();
    }
  }

  @BeforeEach
  void startServer() throws IOException {
    server = new FakeServer();
  }

  @AfterEach
  void stopServer() throws InterruptedException {
    server.close();
  }

  /** Runs a command line with no server. "DIR/" stands for the test's folder. */
  Outcome runAlone(String line) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)), out, err, 0);
    String[] args =
        Arrays.stream(line.split(" "))
            .map(word -> word.replace("DIR/", folder + "/"))
            .toArray(String[]::new);
    int status = Main.run(new Session(terminal, Map.of(), CtrlC.never()), args);
    return new Outcome(status, text(out), text(err));
  }

  Outcome run(String line) {
    return runAlone(line + " --server " + server.address());
  }

  void write(String name, String content) throws IOException {
    Files.writeString(folder.resolve(name), content);
  }

  String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  private static String text(ByteArrayOutputStream bytes) {
    return bytes.toString(StandardCharsets.UTF_8).replace(System.lineSeparator(), "\n");
  }
}
