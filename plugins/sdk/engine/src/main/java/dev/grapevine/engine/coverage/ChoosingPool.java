package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.internal.coverage.ChoosingState;
import dev.grapevine.engine.internal.coverage.ExactPart;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The samples on which a {@link CoverageSearch} chooses: whole, cut short at {@link Sentinels}, or
 * only counted. A pilot decides that. Sentinels that prove costly are chosen once more, and then
 * given up.
 *
 * <p>Each change starts a new pool, independent of all that led to it. Which pool bounds a round
 * depends on the samples, so a round's risk is divided among them in advance: half for the first,
 * and a quarter for each of the two that may follow. A first pool without sentinels is never left,
 * and takes it all.
 */
final class ChoosingPool implements ChoosingState {
  /** The first round draws about this many entries, if the smallest pool is not more. */
  private static final double FIRST_ENTRIES = 1 << 24;

  /** Sentinels that leave more than this part of the entries may not be the best ones. */
  private static final double MOST_LEFT = 0.125;

  private final Run run;
  private final Graph graph;
  private final CoverageModel model;
  private final Constraint constraint;
  private final MaxCoverage coverage;
  private final @Nullable ExactPart exact;
  private final Pool pilot;

  /** Whether sets may be cut or counted, and greedy's selection changed. */
  private final boolean adaptive;

  private Pool pool;
  private int[] sentinels = {};
  private @Nullable NodeCounts counts;
  private List<Pick> corrected = List.of();
  private double riskShare = 1;
  private boolean corrects;
  private boolean piloted;
  private boolean chosenAgain;

  ChoosingPool(Run run, Graph graph, CoverageModel model, Constraint constraint, boolean adaptive) {
    this.run = run;
    this.graph = graph;
    this.model = model;
    this.constraint = constraint;
    this.adaptive = adaptive;
    coverage = new MaxCoverage(run, graph.nodeCount(), constraint);
    exact = model instanceof ExactPart.Model split ? split.exactPart().orElse(null) : null;
    coverage.alsoCount(exact);
    pilot = run.pool(model.sets(NodeSet.EMPTY), "pilot");
    pool = run.pool(model.sets(NodeSet.EMPTY), "choose");
  }

  /** The stored samples. There are none if they are only counted. */
  Pool pool() {
    pilot();
    return pool;
  }

  @Override
  public int[] sentinels() {
    return sentinels;
  }

  @Override
  public void correctByDegree(boolean wanted) {
    corrects = wanted;
  }

  @Override
  public List<Pick> corrected() {
    return corrected;
  }

  @Override
  public double riskShare() {
    return riskShare;
  }

  @Override
  public Pool stored() {
    return counts == null ? pool : pilot;
  }

  @Override
  public List<Pick> gains(Pool scored, int[] nodes) {
    return coverage.allGains(scored, nodes);
  }

  @Override
  public Pool whole() {
    return sentinels.length == 0 && counts == null && pool.draws() > 0 ? pool : pilot;
  }

  /** How many draws of whole sets make a round that is soon over. */
  double quickDraws() {
    pilot();
    return FIRST_ENTRIES * (pilot.draws() + 1) / (Sentinels.entries(pilot) + 1);
  }

  /** The best selection found on a pool of the round's size, with a bound at the round's risk. */
  Cover cover(Round round) {
    pilot();
    Cover cover = coverAt(round.size());
    while (sentinels.length > 0 && leavesSentinels(cover)) {
      cover = coverAt(round.size());
    }
    return new Cover(cover.picks(), cover.hit(), atFullRisk(cover.bound(), round));
  }

  /** The part of the draws that greedy hits under another constraint, or NaN before any round. */
  double shareOfGreedy(MaxCoverage rival) {
    rival.alsoCount(exact);
    if (counts != null && counts.draws() > 0 && rival.constraint().k() == 1) {
      return (double) counts.cover(rival).hit() / counts.draws();
    }
    Pool stored = stored();
    return stored.draws() == 0
        ? Double.NaN
        : (double) rival.hit(stored, sentinels) / stored.draws();
  }

  /** It waits for the first round, where a limit can end it with an answer. */
  private void pilot() {
    if (adaptive && !piloted) {
      open(Sentinels.choose(run, graph, pilot, coverage), "choose");
      riskShare = sentinels.length == 0 ? 1 : 0.5;
      piloted = true;
    }
  }

  private void open(int[] chosen, String name) {
    sentinels = chosen;
    pool.close();
    pool = run.pool(model.sets(NodeSet.of(sentinels)), name);
    if (sentinels.length == 0 && Room.isOneNode(constraint) && Sentinels.areLarge(pilot)) {
      counts = new NodeCounts(run, graph.nodeCount(), model.sets(NodeSet.EMPTY));
    }
  }

  private Cover coverAt(long size) {
    corrected = List.of();
    if (counts != null) {
      return counts.growTo(size).cover(coverage);
    }
    pool.growTo(size);
    if (corrects
        && sentinels.length == 0
        && !constraint.hasCosts()
        && constraint.included().length == 0) {
      coverage.correctBy(DegreePrior.fit(run, graph, pool, constraint.k()).orElse(null));
    }
    Cover greedy = coverage.cover(pool, sentinels);
    List<Pick> second = coverage.corrected();
    coverage.correctBy(null);
    if (!adaptive) {
      return greedy;
    }
    int fixed = constraint.startWith(sentinels).nodes().length;
    Cover swapped = CoverageSwaps.improve(run, graph.nodeCount(), coverage, pool, fixed, greedy);
    // A smaller gain from swaps is luck, as is part of greedy's own count.
    if (swapped.hit() - greedy.hit() <= Math.sqrt((double) constraint.k() * greedy.hit()) / 2) {
      corrected = second;
    }
    return swapped;
  }

  /** Moves to a new pool if the present sentinels cost too much or spare too little. */
  private boolean leavesSentinels(Cover cover) {
    boolean costly = Sentinels.cost(run, graph, pool, coverage, sentinels, cover);
    boolean weak =
        Sentinels.areLarge(pool)
            && (double) Sentinels.entries(pool) / pool.draws()
                > MOST_LEFT * Sentinels.entries(pilot) / pilot.draws();
    if ((costly || weak) && !chosenAgain) {
      chosenAgain = true;
      int[] again = Sentinels.chooseAgain(run, graph, pilot, coverage);
      if (again.length > 0 && !Arrays.equals(again, sentinels)) {
        return leaveFor(again, "choose/again");
      }
    }
    return (costly || (weak && Room.isOneNode(constraint))) && leaveFor(new int[0], "choose/whole");
  }

  private boolean leaveFor(int[] chosen, String name) {
    open(chosen, name);
    riskShare = 0.25;
    return true;
  }

  /** The least count whose bound at the round's whole risk covers this one's at its share of it. */
  private double atFullRisk(double count, Round round) {
    if (riskShare == 1 || round.risk() == 0) {
      return count;
    }
    double needed = Binomial.upper((long) count, round.size(), riskShare * round.risk());
    long low = (long) count;
    long high = round.size();
    while (low < high) {
      long middle = (low + high) / 2;
      if (Binomial.upper(middle, round.size(), round.risk()) >= needed) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return (double) high;
  }
}
