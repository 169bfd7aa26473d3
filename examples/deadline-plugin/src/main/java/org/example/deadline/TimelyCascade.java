package org.example.deadline;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.simulation.Adoptions;
import dev.grapevine.engine.simulation.Simulation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;
import java.util.stream.IntStream;

/** Plays the model forwards. It shares no code with the sampler, so each checks the other. */
record TimelyCascade(Problem problem, Run run, int[] seeds, int steps) {
  Answer evaluate() {
    Adoptions.record(
        problem, run, node -> 1, () -> (rng, without, with) -> spread(seeds, rng.nextLong(), with));
    int k = seeds.length;
    List<Moments> measures =
        Simulation.play(run, "evaluate", problem.runs(), k + 1, () -> this::play);
    List<Pick> picks =
        IntStream.range(0, k).mapToObj(i -> Pick.seed(seeds[i], measures.get(i).mean())).toList();
    return Simulation.answer(problem, picks, measures.get(k), k, problem.graph().nodeCount());
  }

  /** Measures what each seed adds to those before it, and then the total. */
  private void play(Rng rng, double[] measures) {
    long world = rng.nextLong();
    IntSet reached = new IntOpenHashSet();
    for (int i = 0; i < seeds.length; i++) {
      reached.addAll(spread(new int[] {seeds[i]}, world, (node, step) -> {}));
      measures[i] = reached.size() - measures[seeds.length];
      measures[seeds.length] = reached.size();
    }
  }

  private IntSet spread(int[] starts, long world, Adoptions.Log log) {
    Adjacency out = problem.graph().out();
    IntArrayList queue = new IntArrayList(starts);
    queue.forEach((int seed) -> log.adopts(seed, 0));
    IntSet active = new IntOpenHashSet(queue);
    for (int step = 0, next = 0; step < steps && next < queue.size(); step++) {
      for (int end = queue.size(); next < end; next++) {
        run.checkpoint();
        int node = queue.getInt(next);
        for (int arc = out.begin(node); arc < out.end(node); arc++) {
          // A hash of the world and the arc is a coin that falls the same way for every seed.
          boolean live = Rng.unit(Rng.hash(world, arc)) < out.probability(node, arc);
          if (live && active.add(out.neighbor(arc))) {
            queue.add(out.neighbor(arc));
            log.adopts(out.neighbor(arc), step + 1);
          }
        }
      }
    }
    return active;
  }
}
