package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_DAMAGED_DATA;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_JOB_NOT_FOUND;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_NEWER_FORMAT;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_WRONG_JOB_STATE;
import static dev.grapevine.v1.JobState.JOB_STATE_FAILED;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;

import com.google.protobuf.Timestamp;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.storage.CheckedReader;
import dev.grapevine.server.internal.storage.CheckedWriter;
import dev.grapevine.server.internal.storage.DataDirectory;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.server.internal.storage.DiskSpace;
import dev.grapevine.server.internal.storage.Draft;
import dev.grapevine.server.internal.storage.FileKind;
import dev.grapevine.server.internal.storage.JobFolder;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.SubmitJobRequest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The jobs of the data directory. Each is a folder that appears whole, with its request, its status
 * and, unless it has succeeded, links to its graph and tables.
 */
public final class JobStore {
  private static final Pattern ID = Pattern.compile("[0-9a-f]{16}");
  private static final Logger LOG = LoggerFactory.getLogger(JobStore.class);

  private final DataDirectory data;
  private final DiskSpace space;

  /**
   * The jobs of named clients, by id. Only one server writes jobs, and it lists them as it starts.
   */
  private final Map<String, Owned> owned = new ConcurrentHashMap<>();

  /** A job, and how many crashes have caught it running. A run counts as one until it ends. */
  record Status(Job job, int crashes) {}

  private record Owned(Caller owner, Map<Object, Long> files) {}

  @Inject
  public JobStore(DataDirectory data, DiskSpace space) {
    this.data = data;
    this.space = space;
    space.add(this::filesOf);
  }

  boolean contains(String id) {
    return ID.matcher(id).matches() && folder(id).exists();
  }

  /**
   * Checks that a caller may know of a job.
   *
   * @throws Failure as for a job that never was, if not
   */
  void requireVisible(Caller caller, String id) {
    if (!isVisible(caller, id)) {
      throw notFound(id);
    }
  }

  /** Stores a new job with what it needs. When this returns, it survives a crash. */
  void create(Job job, SubmitJobRequest request, List<File> uploads, Inputs inputs)
      throws IOException {
    Caller owner = Jobs.owner(job);
    try (DiskSpace.Claim claim = space.open(owner);
        Draft draft = data.draft()) {
      space.requireRoom(draft.path(), request.getSerializedSize());
      JobFolder folder = new JobFolder(draft.path());
      KeptInputs kept = new KeptInputs(Files.createDirectories(folder.inputs()));
      kept.keep(owner, request.getProblem().getGraph(), uploads, inputs);
      Map<Object, Long> added = Disk.sizes(uploads.stream().map(kept::upload).toList());
      added.keySet().removeAll(filesOf(owner).keySet());
      claim.growTo(
          request.getSerializedSize() + added.values().stream().mapToLong(Long::longValue).sum());
      try (CheckedWriter out =
          new CheckedWriter(folder.request(), FileKind.JOB_REQUEST, () -> {})) {
        out.writeBytes(request.toByteArray());
        out.finish();
      }
      StatusFile.write(folder.status(), new Status(job, 0));
      Disk.forceFolder(draft.path());
      try {
        draft.replace(folder(job.getId()).path());
      } catch (IOException e) {
        // It may be in place without being safe, and a retry would take it for queued.
        folder(job.getId()).removeIfOurs();
        throw e;
      }
      index(job);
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

  /**
   * Replaces a job's status. Once it has succeeded, its inputs go; any other job may be retried.
   */
  void update(Status status) throws IOException {
    JobFolder folder = folder(status.job().getId());
    space.requireRoomForResult(status.job().getResult().getSerializedSize());
    try (Draft draft = data.draft()) {
      StatusFile.write(draft.path(), status);
      draft.replace(folder.status());
    }
    try {
      if (status.job().getState() == JOB_STATE_SUCCEEDED) {
        folder.removeInputs();
      }
      index(status.job());
    } catch (IOException e) {
      // The status is safe, and expiry tries again.
      LOG.warn("cannot clear {}: {}", folder.inputs(), e.toString());
    }
  }

  /** A stored job, with its result if that is wanted. */
  Job get(String id, boolean withResult) throws IOException {
    return read(id, withResult).job();
  }

  /** The size of a job's status and result. */
  long size(String id) {
    return folder(id).status().toFile().length();
  }

  /**
   * A job without its result, or nothing. One that cannot be read shows as failed, with the reason.
   */
  Optional<Status> find(String id) {
    try {
      return Optional.of(read(id, false));
    } catch (IOException | Failure e) {
      return contains(id) ? Optional.of(unreadable(id, Failure.from(e))) : Optional.empty();
    }
  }

  /** Every job that a caller may know of, as {@link #find} gives it. */
  List<Status> list(Caller caller) throws IOException {
    return Disk.list(data.folder("jobs")).stream()
        .map(folder -> String.valueOf(folder.getFileName()))
        .filter(id -> isVisible(caller, id))
        .flatMap(id -> find(id).stream())
        .toList();
  }

  /** Lists every job, and learns whose they are. */
  List<Status> recover() throws IOException {
    List<Status> all = list(Caller.UNNAMED);
    for (Status status : all) {
      index(status.job());
    }
    return all;
  }

  /**
   * Removes a job that has ended, as a client asks.
   *
   * @throws Failure if it must stay
   */
  void deleteEnded(String id) throws IOException {
    Job job = find(id).orElseThrow(() -> notFound(id)).job();
    if (!Jobs.hasEnded(job)) {
      throw notEnded(id, "cancel it first");
    }
    if (job.getError().getReason() == ERROR_REASON_NEWER_FORMAT) {
      throw Failure.of(ERROR_REASON_NEWER_FORMAT, "%s", job.getError().getMessage());
    }
    if (!folder(id).isOurs()) {
      throw Failure.of(
          ERROR_REASON_DAMAGED_DATA,
          "jobs/%s in the data directory holds no file that grapevine wrote; remove it by hand",
          id);
    }
    delete(id);
    Disk.forceFolder(data.folder("jobs"));
  }

  /** Removes a job's own files. If its folder holds no others, it goes out of sight in one step. */
  void delete(String id) throws IOException {
    JobFolder folder = folder(id);
    if (folder.isOurs() && folder.holdsNothingElse()) {
      try (Draft draft = data.draft()) {
        Files.move(folder.path(), draft.path(), StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        // Even a draft needs some room, and deleting is how a full disk gets it.
        folder.removeIfOurs();
      }
    } else {
      folder.removeIfOurs();
    }
    owned.remove(id);
  }

  static Failure notEnded(String id, String cure) {
    return Failure.of(ERROR_REASON_WRONG_JOB_STATE, "job %s has not ended; %s", id, cure).at("id");
  }

  private boolean isVisible(Caller caller, String id) {
    Owned job = owned.get(id);
    return caller.controls(job == null ? Caller.UNNAMED : job.owner());
  }

  private void index(Job job) throws IOException {
    if (Jobs.owner(job).isNamed()) {
      JobFolder folder = folder(job.getId());
      List<Path> files = new ArrayList<>(folder.ownRecords());
      files.addAll(folder.ownInputs());
      files.remove(folder.inputs().resolve(JobFolder.SHARED_GRAPH));
      owned.put(job.getId(), new Owned(Jobs.owner(job), Disk.sizes(files)));
    }
  }

  private Map<Object, Long> filesOf(Caller owner) {
    Map<Object, Long> files = new HashMap<>();
    owned.forEach(
        (id, job) -> {
          // A command without a server may have deleted it.
          if (job.owner().equals(owner) && Files.exists(folder(id).path())) {
            files.putAll(job.files());
          }
        });
    return files;
  }

  private Status read(String id, boolean withResult) throws IOException {
    try (CheckedReader in = open(id, JobFolder::status, FileKind.JOB_STATUS)) {
      return StatusFile.read(in, withResult, () -> request(id));
    }
  }

  private Status unreadable(String id, Failure why) {
    Timestamp changed = Jobs.timestamp(Disk.modified(folder(id).path()));
    Job job =
        Job.newBuilder()
            .setId(id)
            .setState(JOB_STATE_FAILED)
            .setSubmitTime(changed)
            .setEndTime(changed)
            .setError(why.toMessage())
            .build();
    return new Status(job, 0);
  }

  private CheckedReader open(String id, Function<JobFolder, Path> part, FileKind kind)
      throws IOException {
    if (!contains(id)) {
      throw notFound(id);
    }
    Path file = part.apply(folder(id));
    String subject = "the " + file.getFileName() + " of job " + id;
    try {
      return CheckedReader.open(file, kind, subject, KeptInputs.CURE);
    } catch (NoSuchFileException e) {
      throw Failure.of(ERROR_REASON_DAMAGED_DATA, "%s is missing; %s", subject, KeptInputs.CURE);
    }
  }

  private static Failure notFound(String id) {
    return Failure.of(
            ERROR_REASON_JOB_NOT_FOUND,
            "there is no job %s; it may have expired, and 'jobs list' shows the others",
            Wording.quote(id))
        .at("id");
  }

  private JobFolder folder(String id) {
    return new JobFolder(data.folder("jobs").resolve(id));
  }
}
