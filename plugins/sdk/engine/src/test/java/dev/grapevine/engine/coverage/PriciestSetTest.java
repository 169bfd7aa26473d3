package dev.grapevine.engine.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PriciestSetTest {
  private static final int NODES = 2000;

  @Property(tries = 60, seed = "1")
  void isTheBaseThatSortingAllPricesFinds(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int parts = random.nextInt(1, 6);
    int[] least = random.ints(parts, 0, 4).toArray();
    Constraint constraint =
        Constraint.quotas(
            Arrays.stream(least).sum() + random.nextInt(1, 40),
            random.ints(NODES, 0, parts).toArray(),
            least,
            Arrays.stream(least).map(quota -> quota + random.nextInt(30)).toArray());
    long[] priceOf = random.longs(NODES, 0, random.nextBoolean() ? 20 : 1 << 20).toArray();
    if (random.nextBoolean()) {
      // Rising prices let every node in.
      Arrays.sort(priceOf);
    }
    Constraint.Selection base = constraint.start();
    IntStream.range(0, NODES)
        .boxed()
        .sorted(Comparator.comparingLong(node -> -priceOf[node]))
        .forEachOrdered(
            node -> {
              if (base.canAdd(node)) {
                base.add(node);
              }
            });
    long expected = Arrays.stream(base.nodes()).mapToLong(node -> priceOf[node]).sum();

    Scratch.run(
        Scratch.skewed(1, 12, 20, degree -> 0.5),
        1,
        run -> {
          int[] counts = IntStream.generate(() -> 1).limit(NODES).toArray();
          Shortlist list =
              new Shortlist(
                  run, List.of(), constraint, counts, null, new int[parts], 0, new int[NODES]);
          long[] price = Arrays.stream(list.nodes).mapToLong(node -> priceOf[node]).toArray();
          boolean[] marks = new boolean[price.length];

          assertThat(PriciestSet.mark(list, price, 1, marks)).isEqualTo(expected);
          assertThat(IntStream.range(0, price.length).mapToLong(i -> marks[i] ? price[i] : 0).sum())
              .isEqualTo(expected);
        });
  }
}
