package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_WRONG_JOB_STATE;
import static dev.grapevine.v1.ResultPart.RESULT_PART_UNSPECIFIED;

import com.google.common.primitives.Ints;
import com.google.protobuf.Message;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.ReadJobResultRequest;
import dev.grapevine.v1.ReadJobResultResponse;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultPart;
import dev.grapevine.v1.ResultTable;
import java.util.List;

/** Cuts the long parts of a job's result into pages. */
final class ResultPages {
  private static final int PAGE_BYTES = 1 << 20;

  /** What an item takes in a message beyond its own bytes. */
  private static final int FRAMING_BYTES = 6;

  private final Job job;
  private final ReadJobResultRequest request;
  private final ReadJobResultResponse.Builder page = ReadJobResultResponse.newBuilder();

  private ResultPages(Job job, ReadJobResultRequest request) {
    this.job = job;
    this.request = request;
  }

  /** The page that a request asks for, of a job that has ended. */
  static ReadJobResultResponse read(Job job, ReadJobResultRequest request) {
    if (request.getPageSize() < 0) {
      throw Failure.invalid("page_size", "page_size must not be negative");
    }
    if (!job.hasResult()) {
      throw Failure.of(ERROR_REASON_WRONG_JOB_STATE, "job %s ended with no answer", job.getId())
          .at("id");
    }
    return new ResultPages(job, request).fill();
  }

  private ReadJobResultResponse fill() {
    Result result = job.getResult();
    ResultPart part = request.getPart();
    if (part == RESULT_PART_UNSPECIFIED) {
      part =
          request.getTable().isEmpty()
              ? ResultPart.RESULT_PART_SELECTION
              : ResultPart.RESULT_PART_TABLE;
    }
    switch (part) {
      case RESULT_PART_SELECTION -> page.addAllSelection(cut(result.getSelectionList()));
      case RESULT_PART_GROUPS -> page.addAllGroups(cut(result.getGroupsList()));
      case RESULT_PART_TABLE -> {
        ResultTable table = table(result);
        page.setTable(table.toBuilder().clearRows().addAllRows(cut(table.getRowsList())));
      }
      default -> throw Failure.invalid("part", "a result has no part %d", request.getPartValue());
    }
    return page.build();
  }

  private ResultTable table(Result result) {
    List<String> names = result.getTablesList().stream().map(ResultTable::getName).toList();
    if (!names.contains(request.getTable())) {
      throw Failure.invalid(
          "table",
          "the result has no table %s; %s",
          Wording.quote(request.getTable()),
          Wording.suggest(request.getTable(), names));
    }
    return result.getTables(names.indexOf(request.getTable()));
  }

  /** The items of this page, of which there is at least one unless none is left. */
  private <T extends Message> List<T> cut(List<T> items) {
    int from = start(items.size());
    int most = request.getPageSize() == 0 ? Integer.MAX_VALUE : request.getPageSize();
    int to = from;
    for (long bytes = 0; to < items.size() && to - from < most && bytes < PAGE_BYTES; to++) {
      bytes += FRAMING_BYTES + items.get(to).getSerializedSize();
    }
    page.setTotalSize(items.size()).setNextPageToken(to < items.size() ? tokenPrefix() + to : "");
    return items.subList(from, to);
  }

  private int start(int size) {
    String token = request.getPageToken();
    if (token.isEmpty()) {
      return 0;
    }
    Integer start =
        token.startsWith(tokenPrefix())
            ? Ints.tryParse(token.substring(tokenPrefix().length()))
            : null;
    if (start == null || start < 0 || start > size) {
      throw Failure.invalid(
          "page_token", "page_token is not one of this result's; start again without it");
    }
    return start;
  }

  /** A job that is retried ends anew, so pages of two results never mix. */
  private String tokenPrefix() {
    return Jobs.instant(job.getEndTime()).toEpochMilli() + "-";
  }
}
