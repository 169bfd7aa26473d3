package dev.grapevine.server.internal.files;

import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.v1.File;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.HasFileRequest;
import dev.grapevine.v1.HasFileResponse;
import dev.grapevine.v1.UploadFileRequest;
import dev.grapevine.v1.UploadFileResponse;
import io.grpc.stub.StreamObserver;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves {@code grapevine.v1.FileService}. */
public final class FileService extends FileServiceGrpc.FileServiceImplBase {
  private static final Logger LOG = LoggerFactory.getLogger(FileService.class);

  private final Uploads uploads;

  @Inject
  FileService(Uploads uploads) {
    this.uploads = uploads;
  }

  @Override
  public void hasFile(HasFileRequest request, StreamObserver<HasFileResponse> observer) {
    File file = File.newBuilder().setSha256(request.getSha256()).build();
    Replies.answer(
        observer,
        () -> HasFileResponse.newBuilder().setPresent(uploads.find(file).isPresent()).build());
  }

  @Override
  public StreamObserver<UploadFileRequest> uploadFile(StreamObserver<UploadFileResponse> observer) {
    return new Upload(new Replies<>(observer));
  }

  /** gRPC asks for the next chunk only when this one is written, so memory stays flat. */
  private final class Upload implements StreamObserver<UploadFileRequest> {
    private final Replies<UploadFileResponse> replies;
    private final MessageDigest digest = FileMessages.newDigest();
    private @Nullable Target target;
    private long size;

    private record Target(Path path, OutputStream out) {}

    Upload(Replies<UploadFileResponse> replies) {
      this.replies = replies;
      try {
        Path path = uploads.begin();
        target = new Target(path, new DigestOutputStream(Files.newOutputStream(path), digest));
      } catch (IOException e) {
        replies.fail(e);
      }
    }

    @Override
    public void onNext(UploadFileRequest request) {
      if (target != null) {
        try {
          request.getChunk().writeTo(target.out());
          size += request.getChunk().size();
        } catch (IOException e) {
          discard();
          replies.fail(e);
        }
      }
    }

    @Override
    public void onCompleted() {
      if (target != null) {
        try {
          target.out().close();
          String sha256 = FileMessages.finish(digest);
          uploads.add(sha256, target.path(), size);
          target = null;
          replies.finish(
              UploadFileResponse.newBuilder().setSha256(sha256).setSizeBytes(size).build());
        } catch (IOException e) {
          discard();
          replies.fail(e);
        }
      }
    }

    @Override
    public void onError(Throwable cause) {
      discard();
    }

    private void discard() {
      if (target != null) {
        try {
          target.out().close();
        } catch (IOException e) {
          LOG.debug("cannot close a failed upload: {}", e.toString());
        }
        uploads.discard(target.path());
        target = null;
      }
    }
  }
}
