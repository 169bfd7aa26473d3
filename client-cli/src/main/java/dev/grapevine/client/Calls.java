package dev.grapevine.client;

import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.util.function.Predicate;

/** Runs blocking calls, and turns their failures into {@link GrapevineException}. */
final class Calls {
  private Calls() {}

  /** Code that talks to the server. */
  interface Call<T> {
    T run() throws StatusException, InterruptedException;
  }

  static <T> T run(Call<T> call) {
    try {
      return call.run();
    } catch (StatusException e) {
      throw new GrapevineException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GrapevineException(Status.CANCELLED.withDescription("interrupted").asException());
    }
  }

  /** Reads a stream until it ends or the reader declines more, and returns its last message. */
  static <T> T read(BlockingClientCall<?, T> stream, Predicate<T> reader)
      throws StatusException, InterruptedException {
    try {
      T last = null;
      for (T next = stream.read(); next != null; next = stream.read()) {
        last = next;
        if (!reader.test(next)) {
          break;
        }
      }
      if (last == null) {
        throw Status.INTERNAL.withDescription("the server sent no answer").asException();
      }
      return last;
    } finally {
      // However we leave, the server must stop working. A finished call ignores this.
      stream.cancel("the client has left", null);
    }
  }
}
