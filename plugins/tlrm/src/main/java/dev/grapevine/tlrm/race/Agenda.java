package dev.grapevine.tlrm.race;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * A queue of small events by time, for a clock that never goes back. It is a wheel of 64 lists, so
 * an event within 64 ticks takes constant time, and a later one a look for each turn of the wheel.
 */
public final class Agenda {
  private static final int END = -1;

  private final int[] first = new int[Long.SIZE];
  private long[] times = new long[64];
  private int[] items = new int[64];
  private long[] payloads = new long[64];
  private int[] next = new int[64];
  private int size;
  private long occupied;
  private int due = END;
  private int taken;
  private long now;

  /** Forgets all events, and sets the clock to 0. */
  public void clear() {
    size = 0;
    occupied = 0;
    due = END;
    now = 0;
  }

  /** Adds an event that is not in the past, and returns its number. */
  public int add(long time, int item, long payload) {
    if (size == times.length) {
      times = LongArrays.grow(times, size + 1);
      items = Arrays.copyOf(items, times.length);
      payloads = Arrays.copyOf(payloads, times.length);
      next = Arrays.copyOf(next, times.length);
    }
    times[size] = time;
    items[size] = item;
    payloads[size] = payload;
    link(size);
    return size++;
  }

  /** Adds bits to the payload of an event if it has this time, and says whether it has. */
  boolean join(int event, long time, long payload) {
    payloads[event] |= times[event] == time ? payload : 0;
    return times[event] == time;
  }

  /** Moves on to the earliest event, unless there is none. */
  public boolean advance() {
    while (due == END && occupied != 0) {
      now += Long.numberOfTrailingZeros(Long.rotateRight(occupied, (int) now));
      occupied &= ~(1L << now);
      for (int event = first[(int) now & 63], later; event != END; event = later) {
        later = next[event];
        if (times[event] == now) {
          next[event] = due;
          due = event;
        } else {
          link(event);
        }
      }
      now += due == END ? 1 : 0;
    }
    taken = due;
    due = due == END ? END : next[due];
    return taken != END;
  }

  public long time() {
    return now;
  }

  public int item() {
    return items[taken];
  }

  long payload() {
    return payloads[taken];
  }

  private void link(int event) {
    long time = times[event];
    next[event] = (occupied >>> time & 1) == 0 ? END : first[(int) time & 63];
    first[(int) time & 63] = event;
    occupied |= 1L << time;
  }
}
