package dev.grapevine.spark;

import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.spark.internal.Causes;
import dev.grapevine.spark.internal.Masters;
import dev.grapevine.spark.internal.Tuning;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.pf4j.Extension;

/** The backend named {@code spark}. Its address is a master URL, and its settings are Spark's. */
@Extension
public final class SparkBackend implements SampleBackend {
  private static final String DRIVER = "dev.grapevine.spark.internal.driver.SparkConnection";

  private @Nullable ClassLoader loader;

  /** Spark cannot be interrupted while it starts, so a start that is late serves the next call. */
  private volatile @Nullable FutureTask<Connection> starting;

  @Override
  public String name() {
    return "spark";
  }

  @Override
  public synchronized Connection connect(String address, Map<String, String> given) {
    Installation installation = Installation.of(given);
    Map<String, String> settings = installation.withDefaults(given);
    Duration patience = Tuning.of(settings).patience();
    Masters.requireListening(address);
    if (starting == null) {
      starting = start(installation, address, settings);
    }
    try {
      Connection connection =
          Masters.isInProcess(address)
              ? starting.get()
              : starting.get(patience.toMillis(), TimeUnit.MILLISECONDS);
      starting = null;
      // Spark also finishes starting when it has given up on the master.
      if (!connection.isAlive()) {
        connection.close();
        throw new UnavailableException(address + " did not accept the application", null);
      }
      return connection;
    } catch (ExecutionException e) {
      starting = null;
      throw new UnavailableException(
          "cannot start Spark on " + address + ": " + Causes.describe(e) + Masters.advice(address),
          e);
    } catch (TimeoutException e) {
      throw new UnavailableException(
          address
              + " has not answered in "
              + patience.toSeconds()
              + " s; check that it is a Spark master of the driver's version, or raise "
              + Tuning.PATIENCE,
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("interrupted while connecting to " + address, e);
    }
  }

  private FutureTask<Connection> start(
      Installation installation, String address, Map<String, String> settings) {
    if (loader == null) {
      loader = new SparkLoader(installation.classPath());
    }
    ClassLoader spark = loader;
    BooleanSupplier handedOver = () -> starting == null;
    FutureTask<Connection> task =
        new FutureTask<>(
            () ->
                (Connection)
                    spark
                        .loadClass(DRIVER)
                        .getConstructor(String.class, Map.class, BooleanSupplier.class)
                        .newInstance(address, settings, handedOver));
    // Spark's own threads inherit their class loader from this one.
    Thread thread = new Thread(task, "spark-start");
    thread.setContextClassLoader(spark);
    thread.setDaemon(true);
    thread.start();
    return task;
  }
}
