package dev.grapevine.server.internal.jobs;

import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.storage.CheckedReader;
import dev.grapevine.server.internal.storage.CheckedWriter;
import dev.grapevine.server.internal.storage.FileKind;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SubmitJobRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** The stored state of a job. docs/server.md gives the layout. */
final class StatusFile {
  /** A listing reads a result of format 1 for its stop reason only if that is quick. */
  private static final long QUICK_BYTES = 1 << 20;

  private StatusFile() {}

  /** Reads the request of the same job. */
  @FunctionalInterface
  interface Request {
    SubmitJobRequest read() throws IOException;
  }

  static void write(Path path, JobStore.Status status) throws IOException {
    try (CheckedWriter out = new CheckedWriter(path, FileKind.JOB_STATUS, () -> {})) {
      out.writeInt(status.crashes());
      out.writeBytes(status.job().toBuilder().clearResult().build().toByteArray());
      out.endSection();
      out.writeBytes(status.job().getResult().toByteArray());
      out.finish();
    }
  }

  /** Reads a status of any format. */
  static JobStore.Status read(CheckedReader in, boolean withResult, Request request)
      throws IOException {
    int crashes = in.readInt();
    byte[] summary = in.readBytes();
    in.endSection();
    Job.Builder job = Job.parseFrom(summary).toBuilder();
    if (withResult) {
      readResult(in, job);
    }
    if (in.version() == 1) {
      migrate(
          job, request, withResult || in.size() > QUICK_BYTES ? Optional.empty() : Optional.of(in));
    }
    return new JobStore.Status((withResult ? job : job.clearResult()).build(), crashes);
  }

  private static void readResult(CheckedReader in, Job.Builder job) throws IOException {
    byte[] result = in.readBytes();
    in.endSection();
    if (result.length > 0) {
      Jobs.withResult(job, Result.parseFrom(result));
    }
  }

  /** Format 1 did not say what a job asks or how its solve ended. Its request and result do. */
  private static void migrate(Job.Builder job, Request request, Optional<CheckedReader> result) {
    try {
      Jobs.withQuestion(job, request.read());
      if (result.isPresent()) {
        readResult(result.get(), job);
      }
    } catch (IOException | Failure e) {
      // The job is whole without them, and whoever needs the damaged part is told.
      return;
    }
    if (job.hasResult()) {
      job.setAlgorithm(job.getResult().getAlgorithm());
    }
  }
}
