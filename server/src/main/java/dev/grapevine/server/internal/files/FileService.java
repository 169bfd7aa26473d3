package dev.grapevine.server.internal.files;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_QUEUE_FULL;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_TIMED_OUT;

import dev.grapevine.server.SharingSettings;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.server.internal.storage.DiskSpace;
import dev.grapevine.v1.File;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.HasFileRequest;
import dev.grapevine.v1.HasFileResponse;
import dev.grapevine.v1.UploadFileRequest;
import dev.grapevine.v1.UploadFileResponse;
import io.grpc.stub.StreamObserver;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Serves {@code grapevine.v1.FileService}, and limits the uploads in progress. */
public final class FileService extends FileServiceGrpc.FileServiceImplBase {
  private static final int MOST_OPEN = 256;
  private static final int MOST_OPEN_BY_NAMED = 32;

  /** An upload that is silent for this long gives way if a new one finds no place. */
  private static final Duration STALLED_AFTER = Duration.ofSeconds(5);

  private final Uploads uploads;
  private final DiskSpace space;
  private final Duration timeout;
  private final Set<Upload> open = ConcurrentHashMap.newKeySet();

  @Inject
  FileService(Uploads uploads, DiskSpace space, SharingSettings settings) {
    this.uploads = uploads;
    this.space = space;
    timeout = settings.uploadTimeout();
    space.add(uploads);
  }

  @Override
  public void hasFile(HasFileRequest request, StreamObserver<HasFileResponse> observer) {
    File file = File.newBuilder().setSha256(request.getSha256()).build();
    Replies.answer(
        observer,
        () ->
            HasFileResponse.newBuilder()
                .setPresent(uploads.find(Caller.current(), file).isPresent())
                .build());
  }

  @Override
  public StreamObserver<UploadFileRequest> uploadFile(StreamObserver<UploadFileResponse> observer) {
    Upload upload = new Upload(new Replies<>(observer), uploads, space);
    if (!admit(upload)) {
      endAStalledOne(upload.owner());
      if (!admit(upload)) {
        upload.refuse(
            Failure.of(
                ERROR_REASON_QUEUE_FULL, "too many uploads are in progress; try again later"));
      }
    }
    return upload;
  }

  /** How many uploads are in progress. */
  public int openUploads() {
    open.removeIf(Upload::hasEnded);
    return open.size();
  }

  /** Ends the uploads that have stalled, and drops the old ones. A timer calls this. */
  public void expire() {
    stalled(timeout).forEach(upload -> end(upload, timeout));
    uploads.expire();
  }

  private synchronized boolean admit(Upload upload) {
    return openUploads() < MOST_OPEN && !isAtOwnLimit(upload.owner()) && open.add(upload);
  }

  private boolean isAtOwnLimit(Caller owner) {
    return owner.isNamed() && openBy(owner) >= MOST_OPEN_BY_NAMED;
  }

  private long openBy(Caller owner) {
    return open.stream().filter(upload -> upload.owner().equals(owner)).count();
  }

  /**
   * It is one of the client that has the most, or the asking client's own if that is at its limit.
   */
  private void endAStalledOne(Caller asking) {
    boolean onlyOwn = isAtOwnLimit(asking);
    stalled(STALLED_AFTER)
        .filter(upload -> !onlyOwn || upload.owner().equals(asking))
        .max(Comparator.comparingLong(upload -> openBy(upload.owner())))
        .ifPresent(upload -> end(upload, STALLED_AFTER));
  }

  private Stream<Upload> stalled(Duration time) {
    open.removeIf(Upload::hasEnded);
    return open.stream().filter(upload -> upload.silence().compareTo(time) > 0);
  }

  private static void end(Upload upload, Duration silence) {
    upload.refuse(
        Failure.of(
            ERROR_REASON_TIMED_OUT,
            "the upload sent nothing for %s, so the server dropped it; send it again",
            Wording.time(silence)));
  }
}
