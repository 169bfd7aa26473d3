package dev.grapevine.rps;

import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Certifies the seeds of Monte Carlo greedy. That takes long and the first round must be quick, so
 * the first answer is a stand-in, and says so.
 */
final class MonteCarloSearch implements Search {
  private final PreventionSearch search;
  private final int[] standIn;
  private final Supplier<int[]> greedy;
  private int @Nullable [] seeds;

  MonteCarloSearch(PreventionSearch search, int[] standIn, Supplier<int[]> greedy) {
    this.search = search;
    this.standIn = standIn;
    this.greedy = greedy;
  }

  @Override
  public long firstSize() {
    return search.firstSize();
  }

  @Override
  public Candidate choose(Round round) {
    if (round.size() == firstSize()) {
      return search
          .offer(round, standIn)
          .describedBy(
              (answer, check) ->
                  answer.isOptimal()
                      ? answer
                      : answer.withNote(
                          "Monte Carlo greedy has not finished, so these are the seeds of the proximity"
                              + " baseline. Fewer --simulations make it faster."));
    }
    if (seeds == null) {
      seeds = greedy.get();
    }
    return search.offer(round, seeds);
  }
}
