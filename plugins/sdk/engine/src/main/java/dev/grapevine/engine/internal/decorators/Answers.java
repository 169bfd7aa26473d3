package dev.grapevine.engine.internal.decorators;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.Table;
import java.util.List;
import java.util.Map;

/** Copies of an answer that its own methods do not make. */
public final class Answers {
  private Answers() {}

  /** The same answer for other picks. */
  public static Answer withSelection(Answer answer, List<Pick> picks) {
    Answer copy = plain(answer, picks);
    if (answer.optimumUpperBound().isPresent()) {
      copy = copy.withOptimumUpperBound(answer.optimumUpperBound().getAsDouble());
    }
    copy = answer.stopReason().map(copy::withStopReason).orElse(copy);
    return answer.isOptimal() ? copy.asOptimal() : copy;
  }

  /** The same answer with no bound on the optimum, no ratio and no stop reason. */
  public static Answer withoutCertificate(Answer answer) {
    return plain(answer, answer.selection());
  }

  private static Answer plain(Answer answer, List<Pick> picks) {
    Answer plain = Answer.of(picks, answer.objective()).withGroups(answer.groups());
    for (Map.Entry<String, Double> metric : answer.metrics().entrySet()) {
      plain = plain.withMetric(metric.getKey(), metric.getValue());
    }
    for (String note : answer.notes()) {
      plain = plain.withNote(note);
    }
    for (Table table : answer.tables()) {
      plain = plain.withTable(table);
    }
    return plain;
  }
}
