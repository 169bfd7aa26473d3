package dev.grapevine.fbim;

import dev.grapevine.api.parameter.GroupTable;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.parameter.Range;
import dev.grapevine.engine.Common;

/** The family's own parameters. */
final class Options {
  static final Parameter<Groups> GROUPS = Common.GROUPS.disjoint();

  static final Parameter<String> COMMUNITIES =
      Parameter.choice(
          "communities", "Find the groups in the graph, in place of --groups", "louvain");

  static final Parameter<Boolean> MEMBERSHIP =
      Parameter.flag("membership", "Add the table 'membership', with each node's group");

  static final Parameter<Integer> TARGET_GROUPS =
      Parameter.integer("target-groups", "Keep only this many of the largest groups").atLeast(1);

  static final Parameter<Range> QUOTA =
      Parameter.range("quota", "The least and most seeds of every group, as in 3..8 or 1..")
          .atLeast(0);

  static final Parameter<Range> QUOTA_SHARE =
      Parameter.range(
              "quota-share", "The same as fractions of each group's size, as in 0.005..0.05")
          .atLeast(0)
          .atMost(1);

  static final Parameter<GroupTable> QUOTAS =
      Parameter.groupTable(
              "quotas", "The least and most seeds of each named group", "least", "most")
          .atLeast(0);

  static final Parameter<Boolean> ALLOW_OUTSIDE =
      Parameter.flag("allow-outside", "Let seeds also come from nodes that are under no quota");

  private Options() {}
}
