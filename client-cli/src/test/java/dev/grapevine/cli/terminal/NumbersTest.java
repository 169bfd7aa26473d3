package dev.grapevine.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class NumbersTest {
  @Test
  void aColumnHasThePlacesThatItsNumbersNeed() {
    assertThat(Decimals.of(DoubleStream.of(875, 3)).number(3)).isEqualTo("3");
    assertThat(Decimals.of(DoubleStream.of(12345.678, 2.34)).number(12345.678))
        .isEqualTo("12,345.7");
    assertThat(Decimals.of(DoubleStream.of(0.00012345, 0)).number(0.00012346))
        .isEqualTo("0.0001235");
    assertThat(Decimals.of(DoubleStream.of(-500.55, 1e-12)).number(-1e-12)).isEqualTo("0.0000");
    assertThat(Decimals.of(DoubleStream.of(Double.NaN)).number(Double.NaN)).isEqualTo("NaN");
  }

  @Test
  void boundsRoundOutwardsAtEverySize() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(12) - 5);
      Decimals decimals = new Decimals(random.nextInt(5));
      assertThat(value)
          .isBetween(parse(decimals.lowerBound(value)), parse(decimals.upperBound(value)))
          .isBetween(parse(Text.percentAtLeast(value)), parse(Text.percentAtMost(value)));
    }
  }

  @Test
  void aTableAlignsNumbersAtTheirPoints() {
    TextTable table = TextTable.of("time");
    table.add("1,200 s");
    table.add("0.125 s");
    table.add("10.5 s");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), out, out, 0);
    table.print(terminal);
    terminal.flush();
    assertThat(out.toString(StandardCharsets.UTF_8).lines().skip(1))
        .containsExactly("  1,200 s", "      0.125 s", "     10.5 s");
  }

  private static double parse(String text) {
    return Double.parseDouble(text.replace(",", "").replace("%", "e-2"));
  }
}
