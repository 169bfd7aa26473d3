package dev.grapevine.tlrm.model;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.internal.victims.Rumor;
import dev.grapevine.engine.internal.victims.Weights;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The groups as strata of victims. Stratum g is group g, and the last holds the nodes of no group.
 */
public final class Strata {
  private final Groups groups;

  private final double[] stake;
  private final BitSet isExposed = new BitSet();
  private final BitSet isAtRisk = new BitSet();

  Strata(Run run, Graph graph, Rumor rumor, Groups groups, Weights losses) {
    this.groups = groups;

    stake = new double[groups.count() + 1];
    Arrays.setAll(
        stake,
        group ->
            group == groups.count()
                ? 0
                : Arrays.stream(groups.members(group)).mapToDouble(losses::of).sum());
    int[] open = {groups.count()};
    // The search ends once every group is known to be at risk, which is usually near the sources.
    Outbreak.mayReach(
        run,
        graph,
        rumor,
        node -> {
          int stratum = of(groups, node);
          isExposed.set(stratum);
          if (stratum < groups.count() && losses.of(node) > 0 && !isAtRisk.get(stratum)) {
            isAtRisk.set(stratum);
            open[0]--;
          }
          return open[0] == 0;
        });
  }

  public static int of(Groups groups, int node) {
    int group = groups.count() == 0 ? -1 : groups.groupOf(node);
    return group < 0 ? groups.count() : group;
  }

  public int of(int node) {
    return of(groups, node);
  }

  public int count() {
    return stake.length;
  }

  public Groups groups() {
    return groups;
  }

  /** Whether the rumor can reach a member of the group. */
  public boolean isExposed(int group) {
    return isExposed.get(group);
  }

  /** Whether the stratum is a group that can lose something, and so has a share. */
  public boolean isAtRisk(int stratum) {
    return isAtRisk.get(stratum);
  }

  /** The groups that are {@link #isAtRisk at risk}. */
  public int[] atRisk() {
    return isAtRisk.stream().toArray();
  }

  /** What the members of a group would lose if the rumor took them all. */
  public double stake(int group) {
    return stake[group];
  }
}
