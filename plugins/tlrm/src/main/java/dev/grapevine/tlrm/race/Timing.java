package dev.grapevine.tlrm.race;

import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.tlrm.Tcic;

/** What an arc carries in a world besides its coin: the truth's delay, and its rank in a tie. */
public final class Timing {
  private static final int TABLE_BITS = 8;

  private final World world;
  private final double stepsPerLog;

  /** The delay for each slice of the unit interval, or 0 where a slice holds several. */
  private final int[] table = new int[1 << TABLE_BITS];

  public Timing(World world, Tcic tcic) {
    this.world = world;
    stepsPerLog = 1 / StrictMath.log1p(-1 / tcic.truthDelay());
    int atStart = 1;
    for (int slice = 0; slice < table.length - 1; slice++) {
      int atEnd = quantile((slice + 1.0) / table.length);
      table[slice] = atStart == atEnd ? atStart : 0;
      atStart = atEnd;
    }
  }

  /** The geometric number of steps that the truth takes on an arc, which is at least 1. */
  public int delay(int arc) {
    long bits = world.bits(arc);
    int delay = table[(int) (bits >>> (Long.SIZE - TABLE_BITS))];
    return delay > 0 ? delay : quantile((bits >>> Integer.SIZE) * 0x1p-32);
  }

  /** Of the messages that a node has when it decides, it follows the one of the lowest rank. */
  public long rank(int arc) {
    return Long.rotateLeft(world.bits(arc), Integer.SIZE);
  }

  private int quantile(double level) {
    return 1 + (int) (StrictMath.log(1 - level) * stepsPerLog);
  }
}
