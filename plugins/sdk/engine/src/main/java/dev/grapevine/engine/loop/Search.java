package dev.grapevine.engine.loop;

/** What an algorithm supplies to {@link Anytime}: a selection and a bound for each pool size. */
@FunctionalInterface
public interface Search {
  /** Chooses on a pool of the round's size. Sizes only grow. */
  Candidate choose(Round round);

  /** The size of the first round. */
  default long firstSize() {
    return 1024;
  }
}
