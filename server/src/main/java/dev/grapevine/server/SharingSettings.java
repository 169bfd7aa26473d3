package dev.grapevine.server;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * How a listening server is shared between its clients. Each change returns a copy.
 *
 * <p>A client is <em>named</em> if its entry in {@link ListenSettings#tokens} is a name, a space
 * and then the token.
 */
public final class SharingSettings {
  private Duration maxSolveTime = Duration.ofHours(24);
  private Duration uploadTimeout = Duration.ofMinutes(2);
  private int clientJobs = 64;
  private long clientBytes = 16L << 30;
  private OptionalLong diskReserve = OptionalLong.empty();
  private Optional<Supplier<List<String>>> currentTokens = Optional.empty();

  private SharingSettings() {}

  /** The defaults of {@code grapevine serve}, with tokens that never change. */
  public static SharingSettings defaults() {
    return new SharingSettings();
  }

  /** The time limit of a solve that gives none, or a longer one. */
  public Duration maxSolveTime() {
    return maxSolveTime;
  }

  /** How long an upload may send nothing. */
  public Duration uploadTimeout() {
    return uploadTimeout;
  }

  /** How many unfinished jobs a named client may have. */
  public int clientJobs() {
    return clientJobs;
  }

  /** How much a named client may keep on the disk, as graphs, jobs and uploads. */
  public long clientBytes() {
    return clientBytes;
  }

  /** The room on the disk that is kept for the states of jobs; if unset, by the disk's size. */
  public OptionalLong diskReserve() {
    return diskReserve;
  }

  /**
   * Gives the tokens as they are now, to replace those that the server started with. The server
   * asks often, and keeps what it has if this throws.
   */
  public Optional<Supplier<List<String>>> currentTokens() {
    return currentTokens;
  }

  public SharingSettings withMaxSolveTime(Duration time) {
    return changed(time.compareTo(Duration.ZERO) > 0, copy -> copy.maxSolveTime = time);
  }

  public SharingSettings withUploadTimeout(Duration time) {
    return changed(time.compareTo(Duration.ZERO) > 0, copy -> copy.uploadTimeout = time);
  }

  public SharingSettings withClientJobs(int jobs) {
    return changed(jobs > 0, copy -> copy.clientJobs = jobs);
  }

  public SharingSettings withClientBytes(long bytes) {
    return changed(bytes > 0, copy -> copy.clientBytes = bytes);
  }

  public SharingSettings withDiskReserve(long bytes) {
    return changed(bytes > 0, copy -> copy.diskReserve = OptionalLong.of(bytes));
  }

  public SharingSettings withCurrentTokens(Supplier<List<String>> tokens) {
    return changed(true, copy -> copy.currentTokens = Optional.of(tokens));
  }

  private SharingSettings changed(boolean valid, Consumer<SharingSettings> change) {
    if (!valid) {
      throw new IllegalArgumentException("a limit must be above zero");
    }
    SharingSettings copy = new SharingSettings();
    copy.maxSolveTime = maxSolveTime;
    copy.uploadTimeout = uploadTimeout;
    copy.clientJobs = clientJobs;
    copy.clientBytes = clientBytes;
    copy.diskReserve = diskReserve;
    copy.currentTokens = currentTokens;
    change.accept(copy);
    return copy;
  }
}
