package dev.grapevine.spark.internal;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the cause under Spark's wrappers, whose messages hold whole stack traces. */
public final class Causes {
  private static final int DEEPEST = 20;

  private Causes() {}

  /** A failure and its causes, from the outside in. */
  public static List<Throwable> of(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause).limit(DEEPEST).toList();
  }

  /** The innermost cause, in one line. */
  public static String describe(Throwable thrown) {
    List<Throwable> causes = of(thrown);
    Throwable root = causes.get(causes.size() - 1);
    boolean speaksForItself = root.getClass().getName().startsWith("org.apache.spark.");
    String text = speaksForItself ? String.valueOf(root.getMessage()) : root.toString();
    return text.lines().findFirst().orElse(root.getClass().getName());
  }
}
