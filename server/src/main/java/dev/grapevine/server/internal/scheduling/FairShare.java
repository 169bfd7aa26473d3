package dev.grapevine.server.internal.scheduling;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.grapevine.server.internal.clients.Caller;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rules by which calls, and jobs too, take turns between clients. Its owner guards it. */
public final class FairShare {
  private final Map<Caller, Long> lastServed = new HashMap<>();
  private long served;

  /**
   * Whether a client may add to a queue. A named one never takes more than it leaves free, so there
   * is always room for the next client.
   */
  public static boolean mayAdd(Caller caller, long own, long free) {
    return free > (caller.isNamed() ? own : 0);
  }

  /** Puts first the client that has the fewest running, and of those the one served longest ago. */
  public Comparator<Caller> order(Stream<Caller> running) {
    Multiset<Caller> counts = running.collect(Collectors.toCollection(HashMultiset::create));
    return Comparator.<Caller>comparingInt(counts::count)
        .thenComparingLong(caller -> lastServed.getOrDefault(caller, 0L));
  }

  public void serve(Caller caller) {
    lastServed.put(caller, ++served);
  }
}
