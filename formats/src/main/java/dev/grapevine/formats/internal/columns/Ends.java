package dev.grapevine.formats.internal.columns;

/**
 * The two columns of nodes in an edge list.
 *
 * @param first the column that is named as the tail, or else the left one
 * @param guessed whether the user should hear which columns were taken
 */
public record Ends(int first, int second, Flow flow, boolean guessed) {
  /** Which way influence runs, where the names tell who acted on whom. */
  public enum Flow {
    UNSTATED,
    FORWARD,
    BACKWARD
  }

  /** Two columns in this order, with the flow that their names state. */
  public static Ends of(
      int first, ColumnName firstName, int second, ColumnName secondName, boolean guessed) {
    int lean = firstName.lean() - secondName.lean();
    boolean plain =
        firstName.isEnd() && secondName.isEnd() && !firstName.isRole() && !secondName.isRole();
    boolean open = firstName.leavesOpen(secondName) || secondName.leavesOpen(firstName);
    Flow flow =
        lean == 0 || plain || open ? Flow.UNSTATED : lean > 0 ? Flow.FORWARD : Flow.BACKWARD;
    return new Ends(first, second, flow, guessed);
  }
}
