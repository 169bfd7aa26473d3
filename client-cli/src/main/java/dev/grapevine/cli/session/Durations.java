package dev.grapevine.cli.session;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads times such as "500ms", "30s", "2m" and "1h30m". A bare number is in seconds. */
final class Durations implements ITypeConverter<Duration> {
  private static final Pattern PART = Pattern.compile("\\G(\\d+\\.?\\d*|\\.\\d+)(ms|s|min|m|h|$)");
  private static final Map<String, Double> NANOS =
      Map.of("ms", 1e6, "s", 1e9, "", 1e9, "m", 60e9, "min", 60e9, "h", 3600e9);

  @Override
  public Duration convert(String text) {
    double nanos = 0;
    int end = 0;
    for (Matcher part = PART.matcher(text); part.find(); end = part.end()) {
      nanos += Double.parseDouble(part.group(1)) * Objects.requireNonNull(NANOS.get(part.group(2)));
    }
    if (end < text.length() || nanos < 1) {
      throw new TypeConversionException(
          "'" + text + "' is not a time above zero, such as 500ms, 30s, 2m or 1h");
    }
    return Duration.ofNanos(Math.round(nanos));
  }
}
