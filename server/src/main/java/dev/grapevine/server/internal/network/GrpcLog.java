package dev.grapevine.server.internal.network;

import java.util.logging.Level;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Sends what gRPC writes to {@code java.util.logging} to the server's own log instead. */
final class GrpcLog {
  /** Held here, or its settings are forgotten. */
  private static final java.util.logging.Logger JDK_LOG =
      java.util.logging.Logger.getLogger("io.grpc");

  private GrpcLog() {}

  static synchronized void redirect() {
    Logger own = LoggerFactory.getLogger("io.grpc");
    JDK_LOG.setLevel(
        own.isDebugEnabled() ? Level.FINEST : own.isInfoEnabled() ? Level.INFO : Level.WARNING);
    if (JDK_LOG.getUseParentHandlers()) {
      JDK_LOG.setUseParentHandlers(false);
      JDK_LOG.addHandler(new SLF4JBridgeHandler());
    }
  }
}
