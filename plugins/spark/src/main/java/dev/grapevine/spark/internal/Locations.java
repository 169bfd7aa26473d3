package dev.grapevine.spark.internal;

import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;

/** Translates between class paths and files. */
public final class Locations {
  private Locations() {}

  /** The jar or folder that a class came from. */
  public static Path of(Class<?> type) {
    return of(type.getProtectionDomain().getCodeSource().getLocation());
  }

  public static Path of(URL url) {
    try {
      return Path.of(url.toURI());
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(url + " names no file", e);
    }
  }

  public static URL[] urls(List<Path> paths) {
    URL[] urls = new URL[paths.size()];
    try {
      for (int i = 0; i < urls.length; i++) {
        urls[i] = paths.get(i).toUri().toURL();
      }
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
    return urls;
  }
}
