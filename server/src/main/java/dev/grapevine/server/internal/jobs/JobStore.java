package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_DAMAGED_DATA;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_JOB_NOT_FOUND;
import static dev.grapevine.v1.JobState.JOB_STATE_FAILED;
import static dev.grapevine.v1.JobState.JOB_STATE_QUEUED;
import static dev.grapevine.v1.JobState.JOB_STATE_RUNNING;

import com.google.protobuf.Timestamp;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.storage.CheckedReader;
import dev.grapevine.server.internal.storage.CheckedWriter;
import dev.grapevine.server.internal.storage.DataDirectory;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.server.internal.storage.Draft;
import dev.grapevine.server.internal.storage.FileKind;
import dev.grapevine.server.internal.storage.JobFolder;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SubmitJobRequest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The jobs of the data directory. Each is a folder that appears whole, with its request, its status
 * and, until it ends, links to its graph and tables.
 */
public final class JobStore {
  private static final Pattern ID = Pattern.compile("[0-9a-f]{16}");
  private static final Logger LOG = LoggerFactory.getLogger(JobStore.class);

  private final DataDirectory data;

  /** A job, and how many of its runs began and did not end in order. */
  record Status(Job job, int starts) {}

  @Inject
  public JobStore(DataDirectory data) {
    this.data = data;
  }

  static boolean hasEnded(Job job) {
    return job.getState() != JOB_STATE_QUEUED && job.getState() != JOB_STATE_RUNNING;
  }

  static Timestamp timestamp(Instant time) {
    return Timestamp.newBuilder()
        .setSeconds(time.getEpochSecond())
        .setNanos(time.getNano())
        .build();
  }

  static Instant instant(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds(), time.getNanos());
  }

  boolean contains(String id) {
    return ID.matcher(id).matches() && folder(id).exists();
  }

  /** Stores a new job with what it needs. When this returns, it survives a crash. */
  void create(Job job, SubmitJobRequest request, List<File> uploads, Inputs inputs)
      throws IOException {
    try (Draft draft = data.draft()) {
      JobFolder folder = new JobFolder(draft.path());
      Path kept = Files.createDirectories(folder.inputs());
      new KeptInputs(kept).keep(request.getProblem().getGraph(), uploads, inputs);
      try (CheckedWriter out =
          new CheckedWriter(folder.request(), FileKind.JOB_REQUEST, () -> {})) {
        out.writeBytes(request.toByteArray());
        out.finish();
      }
      write(folder.status(), new Status(job, 0));
      Disk.forceFolder(draft.path());
      draft.replace(folder(job.getId()).path());
    }
  }

  SubmitJobRequest request(String id) throws IOException {
    try (CheckedReader in = open(id, JobFolder::request, FileKind.JOB_REQUEST)) {
      byte[] request = in.readBytes();
      in.endSection();
      return SubmitJobRequest.parseFrom(request);
    }
  }

  KeptInputs inputs(String id) {
    return new KeptInputs(folder(id).inputs());
  }

  /** Replaces a job's status. Once it has ended, its inputs go. */
  void update(Status status) throws IOException {
    JobFolder folder = folder(status.job().getId());
    try (Draft draft = data.draft()) {
      write(draft.path(), status);
      draft.replace(folder.status());
    }
    if (hasEnded(status.job())) {
      try {
        folder.removeInputs();
      } catch (IOException e) {
        // The result is safe, and expiry tries again.
        LOG.warn("cannot remove {}: {}", folder.inputs(), e.toString());
      }
    }
  }

  /** A job with its result. */
  Job get(String id) throws IOException {
    try (CheckedReader in = open(id, JobFolder::status, FileKind.JOB_STATUS)) {
      Job.Builder job = readSummary(in).job().toBuilder();
      byte[] result = in.readBytes();
      in.endSection();
      return (result.length == 0 ? job : job.setResult(Result.parseFrom(result))).build();
    }
  }

  /** Every job without its result. One that cannot be read shows as failed, with the reason. */
  List<Status> list() throws IOException {
    List<Status> all = new ArrayList<>();
    for (Path folder : Disk.list(data.folder("jobs"))) {
      String id = String.valueOf(folder.getFileName());
      try (CheckedReader in = open(id, JobFolder::status, FileKind.JOB_STATUS)) {
        all.add(readSummary(in));
      } catch (IOException | Failure e) {
        if (contains(id)) {
          all.add(new Status(unreadable(id, Failure.from(e)), 0));
        }
      }
    }
    return all;
  }

  /** Removes a job's own files. If its folder holds no others, it goes out of sight in one step. */
  void delete(String id) throws IOException {
    JobFolder folder = folder(id);
    if (!folder.isOurs()) {
      return;
    }
    if (!folder.holdsNothingElse()) {
      folder.remove();
      return;
    }
    try (Draft draft = data.draft()) {
      Files.move(folder.path(), draft.path(), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private Job unreadable(String id, Failure why) {
    Timestamp changed = timestamp(Disk.modified(folder(id).path()));
    return Job.newBuilder()
        .setId(id)
        .setState(JOB_STATE_FAILED)
        .setSubmitTime(changed)
        .setEndTime(changed)
        .setError(why.toMessage())
        .build();
  }

  private CheckedReader open(String id, Function<JobFolder, Path> part, FileKind kind)
      throws IOException {
    if (!contains(id)) {
      throw Failure.of(
              ERROR_REASON_JOB_NOT_FOUND,
              "there is no job %s; it may have expired, and 'jobs list' shows the others",
              Wording.quote(id))
          .at("id");
    }
    Path file = part.apply(folder(id));
    String subject = "the " + file.getFileName() + " of job " + id;
    try {
      return CheckedReader.open(file, kind, subject, KeptInputs.CURE);
    } catch (NoSuchFileException e) {
      throw Failure.of(ERROR_REASON_DAMAGED_DATA, "%s is missing; %s", subject, KeptInputs.CURE);
    }
  }

  private static Status readSummary(CheckedReader in) throws IOException {
    int starts = in.readInt();
    byte[] job = in.readBytes();
    in.endSection();
    return new Status(Job.parseFrom(job), starts);
  }

  private static void write(Path path, Status status) throws IOException {
    try (CheckedWriter out = new CheckedWriter(path, FileKind.JOB_STATUS, () -> {})) {
      out.writeInt(status.starts());
      out.writeBytes(status.job().toBuilder().clearResult().build().toByteArray());
      out.endSection();
      out.writeBytes(status.job().getResult().toByteArray());
      out.finish();
    }
  }

  private JobFolder folder(String id) {
    return new JobFolder(data.folder("jobs").resolve(id));
  }
}
