package dev.grapevine.tlrm.race;

import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.tlrm.Tcic;
import java.util.Arrays;

/**
 * What a world holds besides its coins: the truth's delays, the windows, and the ranks in a tie.
 */
public final class Timing {
  private static final int TABLE_BITS = 8;

  private final World world;
  private final Tcic.Delays delays;
  private final Tcic.Windows windows;
  private final double stepsPerLog;

  /** The common delay for each slice of the unit interval, or 0 where a slice holds several. */
  private final int[] table = new int[1 << TABLE_BITS];

  public Timing(World world, Tcic tcic) {
    this.world = world;
    delays = tcic.delays();
    windows = tcic.windows();
    stepsPerLog = stepsPerLog(delays.common());
    int atStart = 1;
    for (int slice = 0; slice < table.length - 1; slice++) {
      int atEnd = quantile((slice + 1.0) / table.length, stepsPerLog);
      table[slice] = atStart == atEnd ? atStart : 0;
      atStart = atEnd;
    }
    if (delays.fixed()) {
      Arrays.fill(table, (int) delays.common());
    }
  }

  /** The steps that the truth takes on an arc, which are at least 1. */
  public int delay(int arc) {
    long bits = world.bits(arc);
    if (!delays.isEven()) {
      return ownDelay(delays.of(world.positionIn(arc)), level(bits));
    }
    int delay = table[(int) (bits >>> (Long.SIZE - TABLE_BITS))];
    return delay > 0 ? delay : quantile(level(bits), stepsPerLog);
  }

  /** The steps that a place waits after its first message. */
  public int window(int place) {
    return windows.at(world.node(place));
  }

  /** Of the messages that a node has when it decides, it follows the one of the lowest rank. */
  public long rank(int arc) {
    return Long.rotateLeft(world.bits(arc), Integer.SIZE);
  }

  private int ownDelay(double mean, double level) {
    if (delays.fixed()) {
      return (int) mean;
    }
    return level * mean < 1 ? 1 : quantile(level, stepsPerLog(mean));
  }

  private static double level(long bits) {
    return (bits >>> Integer.SIZE) * 0x1p-32;
  }

  private static double stepsPerLog(double mean) {
    return 1 / StrictMath.log1p(-1 / mean);
  }

  private static int quantile(double level, double stepsPerLog) {
    return 1 + (int) (StrictMath.log(1 - level) * stepsPerLog);
  }
}
