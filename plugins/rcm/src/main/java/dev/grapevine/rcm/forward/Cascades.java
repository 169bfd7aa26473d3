package dev.grapevine.rcm.forward;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.simulation.Simulation;
import dev.grapevine.rcm.model.Campaign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Scores a few plans on the same whole cascades. */
public final class Cascades {

  private static final int RUN_OVERHEAD = 500;
  private static final int TRIAL_RUNS = 8;
  private static final int FEWEST_RUNS = 32;

  // Each plan has these measures. The first plan's nodes have theirs after those of all plans.
  private static final int GAIN = 0;
  private static final int TOTAL = 1;
  private static final int LEAD = 2;
  private static final int MEASURES = 3;

  private final Run run;
  private final Graph graph;
  private final Campaign campaign;

  public Cascades(Run run, Graph graph, Campaign campaign) {
    this.run = run;
    this.graph = graph;
    this.campaign = campaign;
  }

  /** What some plans correct. */
  public record Scores(List<Plan> plans, List<Moments> measures) {
    /** What a plan's boosts add to its seeds. */
    public Moments gain(int plan) {
      return measures.get(MEASURES * plan + GAIN);
    }

    public Moments total(int plan) {
      return measures.get(MEASURES * plan + TOTAL);
    }

    /** The plan that is ahead of the first by the most, less so many standard errors. */
    public int best(double errors) {
      ToDoubleFunction<Integer> lead =
          plan -> {
            Moments own = measures.get(MEASURES * plan + LEAD);
            return own.mean() - errors * own.standardError();
          };
      return IntStream.range(0, plans.size())
          .boxed()
          .max(Comparator.comparingDouble(lead))
          .orElseThrow();
    }

    /** The first plan's seeds and then its boosts, each with what it adds to those before it. */
    public List<Pick> picks() {
      Plan plan = plans.get(0);
      List<Pick> picks = new ArrayList<>();
      for (int i = 0; i < plan.seeds().length + plan.boosts().length; i++) {
        double gain = measures.get(MEASURES * plans.size() + i).mean();
        int boost = i - plan.seeds().length;
        picks.add(
            boost < 0
                ? Pick.seed(plan.seeds()[i], gain)
                : new Pick(plan.boosts()[boost], Pick.BOOST, gain));
      }
      return picks;
    }
  }

  /** About how many arcs a cascade from some seeds looks at. */
  public double workPerRun(int[] seeds) {
    BoostedCascade cascade = new BoostedCascade(run, graph, campaign);
    for (int trial = 0; trial < TRIAL_RUNS; trial++) {
      cascade.start(run.rng("trial cascades", trial).nextLong());
      Arrays.stream(seeds).forEach(seed -> cascade.seed(seed, null));
    }
    return RUN_OVERHEAD + (double) cascade.arcsSeen() / TRIAL_RUNS;
  }

  /** Plays the first worlds of a named stream, which are the same whenever the name is. */
  public Scores play(String name, double runs, List<Plan> plans) {
    int measures =
        MEASURES * plans.size() + plans.get(0).seeds().length + plans.get(0).boosts().length;
    return new Scores(
        plans,
        Simulation.play(
            run,
            name,
            (int) Math.max(runs, FEWEST_RUNS),
            measures,
            () -> {
              BoostedCascade cascade = new BoostedCascade(run, graph, campaign);
              return (rng, measured) -> play(cascade, rng.nextLong(), plans, measured);
            }));
  }

  private static void play(BoostedCascade cascade, long key, List<Plan> plans, double[] measured) {
    cascade.start(key);
    plans.forEach(plan -> Arrays.stream(plan.boosts()).forEach(cascade::watch));
    int unseeded = cascade.mark();
    int seeded = unseeded;
    int baseline = 0;
    for (int number = 0, pick = MEASURES * plans.size(); number < plans.size(); number++) {
      Plan plan = plans.get(number);
      if (number == 0 || !Arrays.equals(plan.seeds(), plans.get(number - 1).seeds())) {
        cascade.undoTo(unseeded);
        baseline = 0;
        for (int seed : plan.seeds()) {
          baseline += record(cascade.seed(seed, null), measured, pick++);
        }
        seeded = cascade.mark();
      }
      cascade.undoTo(seeded);
      int gain = 0;
      for (int boost : plan.boosts()) {
        gain += record(cascade.boost(boost), measured, pick++);
      }
      measured[MEASURES * number + GAIN] = gain;
      measured[MEASURES * number + TOTAL] = baseline + gain;
      measured[MEASURES * number + LEAD] = baseline + gain - measured[TOTAL];
    }
  }

  /** Only the first plan's nodes have a measure. */
  private static int record(int corrected, double[] measured, int pick) {
    if (pick < measured.length) {
      measured[pick] = corrected;
    }
    return corrected;
  }
}
