package dev.grapevine.engine.simulation;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import dev.grapevine.engine.internal.simulation.KeptRuns;
import dev.grapevine.engine.internal.simulation.RareRuns;
import dev.grapevine.engine.internal.simulation.Wavefront;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One message spreading forwards, as the models are defined: a coin for each arc under IC, and a
 * random threshold for each node under LT. One thread reuses it from run to run.
 */
public final class Cascade {
  /** The arcs that {@link BackwardTrials} may look at, where the forward runs looked at fewer. */
  private static final double LEAST_EFFORT = 1 << 25;

  private final Run run;
  private final Adjacency out;
  private final boolean thresholds;
  private final boolean[] isActive;
  private final IntArrayList active = new IntArrayList();

  /** Under LT, how much more active weight each touched node needs; NaN for the others. */
  private final double[] resistance;

  private final IntArrayList touched = new IntArrayList();

  private final @Nullable Triggering shortcut;
  private final IntArrayList live = new IntArrayList();

  private @Nullable Tosses tosses;

  public Cascade(Run run, Graph graph, Diffusion diffusion) {
    this(run, graph, diffusion, null);
  }

  private Cascade(Run run, Graph graph, Diffusion diffusion, @Nullable Triggering shortcut) {
    this.run = run;
    this.shortcut = shortcut;
    out = graph.out();
    thresholds = diffusion == Diffusion.LT;
    isActive = new boolean[graph.nodeCount()];
    resistance = new double[thresholds ? graph.nodeCount() : 0];
    Arrays.fill(resistance, Double.NaN);
  }

  /**
   * A cascade that skips dead arcs where it can. It shares that code with the samplers, so it
   * serves to choose seeds, and not to check them.
   */
  public static Cascade skipping(Run run, Graph graph, Diffusion diffusion) {
    return new Cascade(run, graph, diffusion, diffusion.outOf(graph).orElse(null));
  }

  /**
   * Scores seeds by the weight that they reach, and gives each its gain over the seeds before it.
   * It also calls {@link #record}.
   *
   * @param weight how much each node counts, which is not negative
   */
  public static Answer evaluate(
      Problem problem, Run run, Diffusion diffusion, int[] seeds, IntToDoubleFunction weight) {
    Groups none = new Groups(problem.graph().nodeCount(), Map.of());
    return evaluate(problem, run, diffusion, seeds, weight, none);
  }

  /** Scores seeds as above, and also tells how many nodes of each group they reach. */
  public static Answer evaluate(
      Problem problem,
      Run run,
      Diffusion diffusion,
      int[] seeds,
      IntToDoubleFunction weight,
      Groups groups) {
    record(problem, run, diffusion, seeds, weight);
    Graph graph = problem.graph();
    int firstGroup = seeds.length + 1;
    List<Moments> measures =
        Simulation.play(
            run,
            "evaluate",
            problem.runs(),
            firstGroup + groups.count(),
            () -> {
              Cascade cascade = new Cascade(run, graph, diffusion);
              return (rng, gains) -> {
                cascade.clear();
                for (int i = 0; i < seeds.length; i++) {
                  int before = cascade.size();
                  cascade.seed(seeds[i], rng);
                  for (int reached = before; reached < cascade.size(); reached++) {
                    int node = cascade.node(reached);
                    gains[i] += weight.applyAsDouble(node);
                    for (int index = 0; index < groups.countOf(node); index++) {
                      gains[firstGroup + groups.groupOf(node, index)]++;
                    }
                  }
                  gains[seeds.length] += gains[i];
                }
              };
            });
    int[] selected = groups.countAmong(seeds);
    List<GroupOutcome> outcomes =
        IntStream.range(0, groups.count())
            .mapToObj(
                group ->
                    new GroupOutcome(
                        groups.name(group),
                        groups.size(group),
                        measures.get(firstGroup + group).mean(),
                        selected[group],
                        Map.of()))
            .toList();
    List<Pick> picks =
        IntStream.range(0, seeds.length)
            .mapToObj(i -> Pick.seed(seeds[i], measures.get(i).mean()))
            .toList();
    Moments spread = measures.get(seeds.length);
    Answer answer = Answer.of(picks, interval(problem, run, diffusion, seeds, weight, spread));
    answer = RareRuns.explain(answer, spread.count(), spread.standardError());
    return KeptRuns.withPercentiles(answer, spread).withGroups(outcomes);
  }

  /** Makes the tables of {@link Adoptions} for a message that no one has without the seeds. */
  public static void record(
      Problem problem, Run run, Diffusion diffusion, int[] seeds, IntToDoubleFunction weight) {
    Graph graph = problem.graph();
    Adoptions.record(
        problem,
        run,
        weight,
        () -> {
          Tosses world = new Tosses(run, graph, diffusion);
          Cascade cascade = new Cascade(run, graph, diffusion);
          cascade.tosses = world;
          Wavefront wavefront = new Wavefront(run, graph);
          return (rng, without, with) -> {
            cascade.clear();
            for (int seed : seeds) {
              cascade.seed(seed, rng);
            }
            wavefront.spread(seeds, world, with);
          };
        });
  }

  /** The lower end takes half of delta, and each of the two ways to an upper end a quarter. */
  private static Interval interval(
      Problem problem,
      Run run,
      Diffusion diffusion,
      int[] seeds,
      IntToDoubleFunction weight,
      Moments spread) {
    Graph graph = problem.graph();
    double[] weights = IntStream.range(0, graph.nodeCount()).mapToDouble(weight).toArray();
    double least = Arrays.stream(seeds).mapToDouble(weight).sum();
    double most = Arrays.stream(weights).sum();
    double mean = spread.mean();
    double upper = spread.interval(least, most, problem.delta() / 2).upper();
    if (RareRuns.widen(upper, mean, spread.standardError())) {
      double forwardArcs = spread.count() * mean / most * graph.arcCount();
      double backward =
          BackwardTrials.upper(
              run,
              graph,
              diffusion,
              NodeSet.of(seeds),
              Roots.weighted(weights),
              mean,
              Math.max(LEAST_EFFORT, forwardArcs),
              problem.delta() / 4);
      upper = Math.min(upper, Math.max(backward, mean));
    }
    return new Interval(mean, spread.interval(least, most, problem.delta()).lower(), upper);
  }

  /** Starts a new run, with no node active. */
  public void clear() {
    for (int i = 0; i < active.size(); i++) {
      isActive[active.getInt(i)] = false;
    }
    for (int i = 0; i < touched.size(); i++) {
      resistance[touched.getInt(i)] = Double.NaN;
    }
    active.clear();
    touched.clear();
  }

  /** Activates a node, and lets the message spread until it dies out. */
  public void seed(int seed, Rng rng) {
    int next = active.size();
    activate(seed);
    for (; next < active.size(); next++) {
      run.checkpoint();
      int node = active.getInt(next);
      if (shortcut != null) {
        live.clear();
        shortcut.drawLive(node, rng, live);
        for (int i = 0; i < live.size(); i++) {
          activate(out.neighbor(live.getInt(i)));
        }
        continue;
      }
      for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
        float probability = out.probability(node, arc);
        if (thresholds
            ? overcomes(out.neighbor(arc), probability, rng)
            : rng.nextDouble() < probability) {
          activate(out.neighbor(arc));
          if (tosses != null) {
            tosses.passed(arc);
          }
        }
      }
    }
  }

  /** How many nodes are active. */
  public int size() {
    return active.size();
  }

  /** The active nodes, by the order in which they became so. */
  public int node(int index) {
    return active.getInt(index);
  }

  private boolean overcomes(int node, float weight, Rng rng) {
    if (Double.isNaN(resistance[node])) {
      resistance[node] = rng.nextDouble();
      touched.add(node);
      if (tosses != null) {
        tosses.threshold(node, resistance[node]);
      }
    }
    resistance[node] -= weight;
    return resistance[node] < 0;
  }

  private void activate(int node) {
    if (!isActive[node]) {
      isActive[node] = true;
      active.add(node);
    }
  }
}
