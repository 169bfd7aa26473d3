package dev.grapevine.fbim;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.parameter.GroupTable;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.parameter.Range;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The least and the most seeds of one group. */
record Quota(int least, int most) {
  /** The most of a quota that names none. */
  static final int UNLIMITED = Integer.MAX_VALUE;

  /** Each group's quota, if it has one, from the parameter that the user chose. */
  static List<Optional<Quota>> read(Problem problem, Parameter<?> source, Groups groups) {
    if (source.equals(Options.QUOTAS)) {
      return fromTable(problem.get(Options.QUOTAS), groups);
    }
    if (source.equals(Options.QUOTA)) {
      Quota quota = ofCounts(Options.QUOTA, "every group", problem.get(Options.QUOTA));
      return Collections.nCopies(groups.count(), Optional.of(quota));
    }
    Range share = problem.get(Options.QUOTA_SHARE);
    if (share.least() > share.most()) {
      throw InputException.infeasible(
          source,
          "--quota-share has the least %s above the most %s; swap them",
          share.least(),
          share.most());
    }
    return IntStream.range(0, groups.count())
        .mapToObj(group -> Optional.of(ofShare(share, groups.size(group))))
        .toList();
  }

  boolean admits(int seeds) {
    return least <= seeds && seeds <= most;
  }

  /** As the user would type it. */
  @Override
  public String toString() {
    return least + ".." + (most == UNLIMITED ? "" : most);
  }

  private static List<Optional<Quota>> fromTable(GroupTable table, Groups groups) {
    Map<String, Integer> numbers = new HashMap<>();
    IntStream.range(0, groups.count()).forEach(group -> numbers.put(groups.name(group), group));
    List<Optional<Quota>> quotas =
        new ArrayList<>(Collections.nCopies(groups.count(), Optional.empty()));
    for (GroupTable.Row row : table.rows()) {
      Integer group = numbers.get(row.group());
      if (group == null) {
        throw InputException.invalid(
            Options.QUOTAS,
            "--quotas names the unknown group '%s'; the %,d groups are %s%s",
            row.group(),
            groups.count(),
            IntStream.range(0, groups.count())
                .limit(8)
                .mapToObj(groups::name)
                .collect(Collectors.joining(", ")),
            groups.count() > 8 ? ", ..." : "");
      }
      double least = row.values().get(0);
      double most = row.values().get(1);
      Range range =
          new Range(
              Double.isNaN(least) ? 0 : least,
              Double.isNaN(most) ? Double.POSITIVE_INFINITY : most);
      Quota quota = ofCounts(Options.QUOTAS, "group '" + row.group() + "'", range);
      if (quotas.set(group, Optional.of(quota)).filter(other -> !other.equals(quota)).isPresent()) {
        throw InputException.invalid(
            Options.QUOTAS,
            "--quotas has two different rows for group '%s'; keep one",
            row.group());
      }
    }
    return quotas;
  }

  private static Quota ofCounts(Parameter<?> source, String whom, Range range) {
    for (double count : new double[] {range.least(), range.most()}) {
      if (count != Math.rint(count)) {
        throw InputException.invalid(
            source,
            "--%s counts seeds, but gives %s for %s; use whole numbers, or --quota-share for fractions",
            source.name(),
            count,
            whom);
      }
    }
    if (range.least() > range.most()) {
      throw InputException.infeasible(
          source,
          "--%s gives %s a least of %.0f, above its most of %.0f; put the least first",
          source.name(),
          whom,
          range.least(),
          range.most());
    }
    return new Quota((int) range.least(), (int) range.most());
  }

  private static Quota ofShare(Range share, int size) {
    int least = times(share.least(), size, RoundingMode.CEILING);
    int most =
        Double.isInfinite(share.most()) ? UNLIMITED : times(share.most(), size, RoundingMode.FLOOR);
    return new Quota(least, Math.max(least, most));
  }

  /** In decimal, as the user wrote it: in binary, 0.07 of 100 is just above 7. */
  private static int times(double share, int size, RoundingMode rounding) {
    return BigDecimal.valueOf(share)
        .multiply(BigDecimal.valueOf(size))
        .setScale(0, rounding)
        .intValue();
  }
}
