package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.change;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.gated;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.ring;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.v1.ResultView.RESULT_VIEW_NONE;
import static dev.grapevine.v1.ResultView.RESULT_VIEW_SUMMARY;
import static dev.grapevine.v1.StopReason.STOP_REASON_COMPLETED;
import static dev.grapevine.v1.StopReason.STOP_REASON_TIME_LIMIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterators;
import com.google.protobuf.ByteString;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.v1.CancelJobRequest;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.GetJobRequest;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.JobServiceGrpc;
import dev.grapevine.v1.ReadJobResultRequest;
import dev.grapevine.v1.ReadJobResultResponse;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolveResponse;
import dev.grapevine.v1.UploadFileRequest;
import dev.grapevine.v1.WatchJobRequest;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A real server process beside long solves, hung plugins, and clients that stall. */
@Timeout(200)
@DisabledOnOs(OS.WINDOWS)
class CrowdedServerTest {
  @TempDir Path folder;

  @Test
  void aShortSolveGetsThroughACrowdWhoseOwnStreamsStayWhole() throws Exception {
    Path gate = folder.resolve("gate");
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      List<Client.Call> crowd =
          Stream.generate(() -> client.start(gated("wait", gate))).limit(60).toList();
      Client.eventually(() -> server.metric("grapevine_requests_running") == 10);

      for (int call = 0; call < 2; call++) {
        assertThat(client.solve(solve(club(), "sample")).getStopReason())
            .isEqualTo(STOP_REASON_COMPLETED);
      }
      assertThat(folder.resolve("gate.ended")).as("a trial that was sent back").exists();

      Files.createFile(gate);
      for (Client.Call call : crowd) {
        List<SolveResponse> updates = new ArrayList<>();
        call.updates().forEachRemaining(updates::add);
        assertThat(updates).filteredOn(SolveResponse::hasGraph).hasSize(1);
        assertThat(updates)
            .map(update -> update.getResult().getStopReason())
            .filteredOn(reason -> reason.getNumber() > 0)
            .containsExactly(STOP_REASON_COMPLETED);
      }
    }
  }

  @Test
  void theLongestSolveTimeEndsSolvesAndJobs() throws Exception {
    Path never = folder.resolve("never");
    try (ServerProcess server = new ServerProcess(folder, "solve-millis=300")) {
      Client client = server.connect();
      SolveRequest longer =
          change(
              gated("wait", never),
              request -> request.getOptionsBuilder().getTimeLimitBuilder().setSeconds(1000));

      for (Result result :
          List.of(
              client.solve(longer),
              client.awaitJob(client.submit(gated("wait", never), "")).getResult())) {
        assertThat(result.getStopReason()).isEqualTo(STOP_REASON_TIME_LIMIT);
        assertThat(result.getNotesList()).contains("The server ends every solve after 0.3s.");
      }
      assertRefused(
              "DEADLINE_EXCEEDED TIMED_OUT",
              () -> client.solve(gated("sleep", never, "fast", true)))
          .contains("--max-solve-time", "'toy' does not stop");

      Client.eventually(() -> server.log().contains("is interrupted"));
      assertThat(server.metric("grapevine_solvers_stuck")).isZero();
      assertThat(client.isServing("")).isTrue();
    }
  }

  @Test
  void aFallbackThatHangsIsLeftBehindToo() throws Exception {
    try (ServerProcess server = new ServerProcess(folder, "solve-millis=300")) {
      assertRefused(
              "DEADLINE_EXCEEDED TIMED_OUT",
              () -> server.connect().solve(gated("stall", folder.resolve("never"))))
          .contains("does not stop");
    }
  }

  @Test
  void aHungPluginLosesItsPlaceAndHealthSaysSoUntilItReturns() throws Exception {
    Path gate = folder.resolve("gate");
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      Client.Call hung = client.start(gated("hang", gate));
      hung.next();
      assertThat(client.isServing("")).isTrue();

      hung.context().cancel(null);

      Client.eventually(() -> server.metric("grapevine_requests_running") == 0);
      Client.eventually(() -> !client.isServing(""));
      assertThat(server.log()).contains("the plugin of 'toy' is stuck", "awaitGate");
      assertThat(client.solve(solve(club(), "")).getSelectionCount()).isOne();
      Files.createFile(gate);
      Client.eventually(() -> client.isServing(""));
    }
  }

  @Test
  void unreadResultsStayWithinTheBudgetAndAReaderStillGetsOne() throws Exception {
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      // Together they are twice the server's direct memory.
      String id = client.awaitJob(client.submit(solve(club(), "table", "k", 30_000), "")).getId();
      var stalled =
          Stream.generate(
                  () ->
                      client.channel.newCall(
                          JobServiceGrpc.getWatchJobMethod(), CallOptions.DEFAULT))
              .limit(110)
              .toList();
      List<CompletableFuture<Status>> ends = stalled.stream().map(call -> watch(call, id)).toList();
      Client.eventually(
          () -> server.metric("grapevine_memory_unread_bytes") > ServerProcess.BUDGET / 16.0);

      assertThat(server.connect().job(id).getResult().getTables(0).getRowsCount())
          .isEqualTo(30_000);
      assertThat(server.log()).contains("cutting off a call");
      assertThat(server.metric("grapevine_memory_unread_bytes"))
          .isBetween(0.0, ServerProcess.BUDGET / 8.0 + 3.2e6);
      stalled.forEach(call -> call.request(1));
      assertThat(ends)
          .map(end -> end.join().getCode())
          .containsOnly(Status.Code.OK, Status.Code.CANCELLED);
      Client.eventually(() -> server.metric("grapevine_memory_requests_bytes") == 0);
      assertThat(server.log()).doesNotContain("ERROR", "OUT_OF_MEMORY");
    }
  }

  @Test
  void aClientWithDefaultLimitsReadsALargeResultInPages() throws Exception {
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      String id = client.submit(solve(club(), "table", "k", 66_000), "");
      var watch = WatchJobRequest.newBuilder().setId(id).setResultView(RESULT_VIEW_NONE);
      assertThat(Iterators.getLast(client.jobs.watchJob(watch.build())).getJob().getStopReason())
          .isEqualTo(STOP_REASON_COMPLETED);
      assertThatThrownBy(() -> client.job(id)).hasMessageContaining("exceeds maximum size");

      Result summary =
          client
              .jobs
              .getJob(
                  GetJobRequest.newBuilder().setId(id).setResultView(RESULT_VIEW_SUMMARY).build())
              .getJob()
              .getResult();
      var cancel = CancelJobRequest.newBuilder().setId(id).setResultView(RESULT_VIEW_NONE);
      List<String> rows = new ArrayList<>();
      var request = ReadJobResultRequest.newBuilder().setId(id).setTable("rows");
      do {
        ReadJobResultResponse page = client.jobs.readJobResult(request.build());
        page.getTable().getRowsList().forEach(row -> rows.add(row.getCells(0)));
        request.setPageToken(page.getNextPageToken());
      } while (!request.getPageToken().isEmpty());
      ReadJobResultResponse picks =
          client.jobs.readJobResult(request.clearTable().setPageSize(2).build());

      assertThat(summary.getCertifiedRatio()).isEqualTo(0.8);
      assertThat(summary.getTables(0).getColumnsList()).containsExactly("row", "text");
      assertThat(client.jobs.cancelJob(cancel.build()).getJob().hasResult()).isFalse();
      assertThat(rows).isEqualTo(IntStream.range(0, 66_000).mapToObj(String::valueOf).toList());
      assertThat(picks.getSelectionCount()).isEqualTo(2);
      assertThat(picks.getTotalSize()).isEqualTo(5);
      assertRefused(
          "INVALID_ARGUMENT INVALID_PARAMETER page_token",
          () -> client.jobs.readJobResult(request.setPageToken("1-1").build()));
      assertRefused(
              "INVALID_ARGUMENT INVALID_PARAMETER table",
              () -> client.jobs.readJobResult(request.setTable("row").build()))
          .contains("did you mean 'rows'");
    }
  }

  @Test
  void stalledUploadsHoldNoDescriptorsAndAreLimitedAndDropped() throws Exception {
    try (ServerProcess server = new ServerProcess(folder, "upload-seconds=4")) {
      Client client = server.connect();
      client.upload(new byte[1]);
      double before = server.metric("process_files_open_files");

      List<CompletableFuture<Status>> stalled =
          Stream.generate(() -> stallUpload(client)).limit(300).toList();

      Client.eventually(() -> server.metric("grapevine_uploads_open") == 256);
      assertThat(server.metric("process_files_open_files")).isLessThan(before + 50);
      assertThat(stalled)
          .map(end -> end.join().getCode())
          .containsOnly(Status.Code.DEADLINE_EXCEEDED, Status.Code.RESOURCE_EXHAUSTED);
      assertThat(Disk.list(folder.resolve("data/uploads"))).hasSize(1);
      assertThat(client.upload(new byte[2]).getSha256()).isNotEmpty();
    }
  }

  @Test
  void aGraphThatCanNeverFitIsToldSoBesideOtherRequests() throws Exception {
    try (ServerProcess server = new ServerProcess(folder, "budget=" + (8 << 20))) {
      Client client = server.connect();
      client.start(gated("hold", folder.resolve("never"), "k", 1, "fast", true)).next();
      Graph large = graph(client.upload(ring(70)));

      assertRefused("RESOURCE_EXHAUSTED OUT_OF_MEMORY", () -> client.describe(large, 0))
          .contains("Raise the heap")
          .doesNotContain("later");

      // A second load would fail on this file for another reason.
      Files.writeString(Disk.list(folder.resolve("data/uploads")).get(0), "");
      assertRefused("RESOURCE_EXHAUSTED OUT_OF_MEMORY", () -> client.describe(large, 0));
    }
  }

  /** Starts a call that reads nothing until it is asked to. */
  private static CompletableFuture<Status> watch(ClientCall<WatchJobRequest, ?> call, String id) {
    CompletableFuture<Status> end = start(call);
    call.sendMessage(WatchJobRequest.newBuilder().setId(id).build());
    call.halfClose();
    return end;
  }

  private static CompletableFuture<Status> stallUpload(Client client) {
    var call = client.channel.newCall(FileServiceGrpc.getUploadFileMethod(), CallOptions.DEFAULT);
    CompletableFuture<Status> end = start(call);
    call.request(1);
    call.sendMessage(
        UploadFileRequest.newBuilder().setChunk(ByteString.copyFromUtf8("a b")).build());
    return end;
  }

  private static <T> CompletableFuture<Status> start(ClientCall<?, T> call) {
    CompletableFuture<Status> end = new CompletableFuture<>();
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onClose(Status status, Metadata trailers) {
            end.complete(status);
          }
        },
        new Metadata());
    return end;
  }
}
