package dev.grapevine.server.internal.clients;

import io.grpc.Context;
import java.util.regex.Pattern;

/**
 * Who makes a call, or owns what a call stored. Callers with no name count as one, and may do
 * anything.
 */
public record Caller(String name) {
  public static final Caller UNNAMED = new Caller("");

  /**
   * Safe in a path and a log. It is shorter than most tokens, so that a token which stands where
   * the name should is refused, and never logged.
   */
  public static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._@-]{0,29}");

  private static final Context.Key<Caller> CURRENT = Context.keyWithDefault("caller", UNNAMED);

  /** The caller of the gRPC method that runs on this thread. */
  public static Caller current() {
    return CURRENT.get();
  }

  /** The current context, with this as its caller. */
  public Context context() {
    return Context.current().withValue(CURRENT, this);
  }

  public boolean isNamed() {
    return !name.isEmpty();
  }

  /** Whether it has every right to what belongs to this owner. */
  public boolean controls(Caller owner) {
    return !isNamed() || equals(owner);
  }
}
