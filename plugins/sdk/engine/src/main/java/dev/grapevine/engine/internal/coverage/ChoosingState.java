package dev.grapevine.engine.internal.coverage;

import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.coverage.CoverageSearch;
import java.util.List;

/** What a {@link CoverageSearch} made of its samples in the last round. */
public interface ChoosingState {
  /** The seeds at which the sets are cut short. They lead every selection. */
  int[] sentinels();

  /** Says whether the next rounds also choose on counts that are corrected by degree. */
  void correctByDegree(boolean wanted);

  /** That choice, with gains in samples. There is none with sentinels, or if swaps were found. */
  List<Pick> corrected();

  /** The part of a round's risk that the present pool may spend. */
  double riskShare();

  /** Samples that are not cut short, on which any selection can be scored. */
  Pool whole();

  /** Samples that can score a selection which holds the sentinels. */
  Pool stored();

  /** What each node adds on one of these pools, in samples and in this order. */
  List<Pick> gains(Pool pool, int[] nodes);
}
