package dev.grapevine.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.protobuf.util.JsonFormat;
import dev.grapevine.v1.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs the assembled product through its launcher, as a user would, in a folder of the test's. */
final class Product implements AutoCloseable {
  static final Path HOME = Path.of(System.getProperty("product"));
  static final Path SAMPLE = HOME.resolve("examples/sample");

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  final Map<String, String> environment = new HashMap<>();
  Path launcher = HOME.resolve("bin/grapevine");

  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  record Outcome(int status, String out, String err) {
    /** The standard output of a command that must have worked without a warning. */
    String text() {
      assertThat(err.lines())
          .allMatch(line -> line.matches(".*\\[[#.]+] .*|simulating|checking .*"));
      assertThat(status).as(err).isZero();
      return out;
    }

    JsonObject json() {
      return JsonParser.parseString(text()).getAsJsonObject();
    }

    Result result() throws IOException {
      return parse(text());
    }
  }

  /** A command that is still running. */
  record Running(Process process, Path out, Path err) {
    /** Waits until one of its streams holds a match, and returns the match's first group. */
    String await(Path stream, String regex) throws IOException, InterruptedException {
      for (Instant end = Instant.now().plus(PATIENCE);
          Instant.now().isBefore(end);
          Thread.sleep(20)) {
        boolean alive = process.isAlive();
        Matcher found = Pattern.compile(regex).matcher(Files.readString(stream));
        if (found.find()) {
          return found.group(1);
        }
        assertThat(alive).as(Files.readString(err)).isTrue();
      }
      return fail("never printed " + regex);
    }

    Outcome finish() throws IOException, InterruptedException {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    }
  }

  Product(Path folder) {
    this.folder = folder;
    environment.put("GRAPEVINE_DATA_DIR", folder.resolve("data").toString());
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("JAVA_OPTS", "-Xmx512m");
    environment.put("LC_ALL", "C");
  }

  static Result parse(String json) throws IOException {
    Result.Builder result = Result.newBuilder();
    JsonFormat.parser().merge(json, result);
    return result.build();
  }

  /** Starts a command line. "SAMPLE/" stands for the folder of the sample network. */
  Running start(String line) throws IOException {
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    Arrays.stream(line.split(" "))
        .forEach(word -> command.add(word.replace("SAMPLE/", SAMPLE + "/")));
    Path out = Files.createTempFile(folder, "out", "");
    Path err = Files.createTempFile(folder, "err", "");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("GRAPEVINE_.*|.*JAVA_.*OPTIONS"));
    builder.environment().putAll(environment);
    started.add(builder.start());
    return new Running(started.get(started.size() - 1), out, err);
  }

  Outcome run(String line) throws IOException, InterruptedException {
    return start(line).finish();
  }

  void write(String name, String content) throws IOException {
    Files.writeString(folder.resolve(name), content);
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
