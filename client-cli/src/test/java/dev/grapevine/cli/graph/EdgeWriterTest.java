package dev.grapevine.cli.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EdgeWriterTest {
  @Test
  void writesIdsOfEveryLengthAsJavaDoes() throws IOException {
    int[] tails =
        IntStream.iterate(1, power -> 10 * power)
            .limit(10)
            .flatMap(power -> IntStream.of(power - 1, power))
            .filter(id -> id < 1_000_000_000)
            .toArray();
    int[] heads =
        IntStream.concat(IntStream.range(0, 11_000), new Random(1).ints(5_000, 0, 1_000_000_000))
            .toArray();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    EdgeWriter writer = new EdgeWriter(out);
    StringBuilder expected = new StringBuilder();
    for (int tail : tails) {
      writer.accept(tail, heads, heads.length);
      IntStream.of(heads).forEach(head -> expected.append(tail + " " + head + "\n"));
    }
    writer.flush();

    assertThat(out.toByteArray()).isEqualTo(expected.toString().getBytes(UTF_8));
  }
}
