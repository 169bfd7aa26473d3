package dev.grapevine.spark.internal;

import dev.grapevine.engine.host.SampleBackend;
import java.time.Duration;
import java.util.Map;

/**
 * This plugin's own settings, which are given among Spark's.
 *
 * @param localLimit a batch that the solve's own threads would draw faster than this stays there
 * @param patience how long to wait for a master to accept the application, and for an executor
 */
public record Tuning(Duration localLimit, Duration patience) {
  public static final String PATIENCE = "spark.grapevine.waitSeconds";

  private static final String LOCAL_LIMIT = "spark.grapevine.localMillis";

  /**
   * Reads them.
   *
   * @throws SampleBackend.UnavailableException if one is unknown or malformed
   */
  public static Tuning of(Map<String, String> settings) {
    for (String key : settings.keySet()) {
      if (!key.startsWith("spark.")) {
        throw new SampleBackend.UnavailableException(
            "'" + key + "' is no setting of Spark; their names begin with 'spark.'", null);
      }
      if (key.startsWith("spark.grapevine.") && !key.equals(PATIENCE) && !key.equals(LOCAL_LIMIT)) {
        throw new SampleBackend.UnavailableException(
            "unknown setting " + key + "; there are " + LOCAL_LIMIT + " and " + PATIENCE, null);
      }
    }
    return new Tuning(
        Duration.ofMillis(count(settings, LOCAL_LIMIT, 250)),
        Duration.ofSeconds(count(settings, PATIENCE, 30)));
  }

  private static long count(Map<String, String> settings, String key, int fallback) {
    String text = settings.getOrDefault(key, Integer.toString(fallback));
    if (!text.matches("\\d{1,9}")) {
      throw new SampleBackend.UnavailableException(
          key + " must be a whole number, not '" + text + "'", null);
    }
    return Long.parseLong(text);
  }
}
