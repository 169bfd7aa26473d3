package dev.grapevine.spark.internal.driver;

import dev.grapevine.spark.internal.Masters;
import java.util.Map;
import org.apache.spark.SparkConf;

/** Where this application differs from Spark's defaults. A user's settings win. */
final class Defaults {
  private Defaults() {}

  static SparkConf under(String master, Map<String, String> settings) {
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    conf.setMaster(master)
        .setIfMissing("spark.app.name", "grapevine")
        .setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        // Jobs are sized to the heap, and a result that comes with its task saves a round trip.
        .setIfMissing("spark.driver.maxResultSize", "0")
        .setIfMissing("spark.task.maxDirectResultSize", "64m")
        // Sampling reads memory at random, which huge pages make cheaper.
        .setIfMissing(
            "spark.executor.extraJavaOptions",
            "-XX:+IgnoreUnrecognizedVMOptions -XX:+UseParallelGC -XX:+UseTransparentHugePages")
        // Not the user's to choose: the graph writes itself, and all else is packed already.
        .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    if (Masters.isLoopback(master)) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1");
    }
    if (Masters.isInProcess(master)) {
      // An executor exits on a fatal error, and this one is the server.
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    return conf;
  }
}
