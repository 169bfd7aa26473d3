package dev.grapevine.server;

import dev.grapevine.server.internal.scheduling.Daemons;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Passes one loopback connection on to a server, until it is cut without a goodbye. */
final class Relay implements AutoCloseable {
  private final ServerSocket entrance = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final Socket exit;

  Relay(String address) throws IOException {
    exit = new Socket(InetAddress.getLoopbackAddress(), URI.create("//" + address).getPort());
    exit.setSoLinger(true, 0);
    ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("relay"));
    threads.submit(
        () -> {
          try (Socket client = entrance.accept()) {
            threads.submit(() -> client.getInputStream().transferTo(exit.getOutputStream()));
            return exit.getInputStream().transferTo(client.getOutputStream());
          }
        });
  }

  String address() {
    return "127.0.0.1:" + entrance.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    exit.close();
    entrance.close();
  }
}
