package dev.grapevine.server.internal.files;

import com.google.protobuf.ByteString;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.server.internal.storage.DiskSpace;
import dev.grapevine.v1.UploadFileRequest;
import dev.grapevine.v1.UploadFileResponse;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One file on its way in. gRPC asks for the next chunk only when this one is written, so memory
 * stays flat, and the file is open only meanwhile, so a stalled upload holds no descriptor.
 */
final class Upload implements StreamObserver<UploadFileRequest> {
  private final Caller owner = Caller.current();
  private final Replies<UploadFileResponse> replies;
  private final Uploads uploads;
  private final DiskSpace space;
  private final DiskSpace.Claim claim;
  private final MessageDigest digest = FileMessages.newDigest();
  private volatile long lastHeard = System.nanoTime();
  private volatile boolean ended;
  private @Nullable Path path;
  private long size;

  Upload(Replies<UploadFileResponse> replies, Uploads uploads, DiskSpace space) {
    this.replies = replies;
    this.uploads = uploads;
    this.space = space;
    claim = space.open(owner);
  }

  Caller owner() {
    return owner;
  }

  boolean hasEnded() {
    return ended;
  }

  /** How long it has sent nothing. */
  Duration silence() {
    return Duration.ofNanos(System.nanoTime() - lastHeard);
  }

  @Override
  public synchronized void onNext(UploadFileRequest request) {
    if (ended) {
      return;
    }
    ByteString chunk = request.getChunk();
    try {
      claim.growTo(size + chunk.size());
      space.requireRoom(path(), chunk.size());
      try (OutputStream out =
          new DigestOutputStream(
              Files.newOutputStream(path(), StandardOpenOption.APPEND), digest)) {
        chunk.writeTo(out);
      }
      size += chunk.size();
      lastHeard = chunk.isEmpty() ? lastHeard : System.nanoTime();
    } catch (IOException | Failure e) {
      refuse(e);
    }
  }

  @Override
  public synchronized void onCompleted() {
    if (ended) {
      return;
    }
    try {
      String sha256 = FileMessages.finish(digest);
      uploads.add(owner, sha256, path(), size);
      path = null;
      end();
      replies.finish(UploadFileResponse.newBuilder().setSha256(sha256).setSizeBytes(size).build());
    } catch (IOException e) {
      refuse(e);
    }
  }

  @Override
  public synchronized void onError(Throwable cause) {
    end();
  }

  /** Ends it with an error, and keeps nothing of it. */
  synchronized void refuse(Exception why) {
    end();
    replies.fail(why);
  }

  private Path path() throws IOException {
    if (path == null) {
      path = uploads.begin();
    }
    return path;
  }

  private void end() {
    ended = true;
    claim.close();
    if (path != null) {
      uploads.discard(path);
      path = null;
    }
  }
}
