package dev.grapevine.engine.internal.dual;

/** The feasible selections, as the {@link Dual} sees them. */
@FunctionalInterface
public interface Pricing {
  /**
   * Marks the slots of a feasible selection of the largest price, and returns at least that price.
   *
   * @param unit the most that one cut adds to a price
   */
  long mark(long[] price, long unit, boolean[] marks);
}
