package dev.grapevine.server.toy;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.parameter.Parameter;
import java.util.List;

/** Algorithms for {@link OpenSolver}, and some that it cannot take. */
public final class ToyAlgorithms {
  private static final Parameter<Integer> TIMES =
      Parameter.integer("times", "How often to choose the first node").required();

  private ToyAlgorithms() {}

  /** Streams node 1, and then chooses node 0 so many times. */
  public abstract static class Base implements Algorithm {
    private final String name;
    private final List<String> families;
    private final List<Parameter<?>> parameters;

    Base(String name, List<String> families, Parameter<?>... parameters) {
      this.name = name;
      this.families = families;
      this.parameters = List.of(parameters);
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public String help() {
      return "Help for " + name;
    }

    @Override
    public List<String> families() {
      return families;
    }

    @Override
    public List<Parameter<?>> parameters() {
      return parameters;
    }

    @Override
    public int[] select(Context context) {
      context.offer(new int[] {1});
      if (Thread.currentThread().getContextClassLoader() != getClass().getClassLoader()) {
        throw new IllegalStateException("the algorithm has another's class loader");
      }
      return new int[context.problem().get(TIMES)];
    }
  }

  /** Names a family that is closed, and one that is missing, besides the open one. */
  public static final class First extends Base {
    public First() {
      super("first", List.of("toy", "open", "absent"), TIMES);
    }
  }

  /** Shares a parameter within its plugin. */
  public static final class Second extends Base {
    public Second() {
      super("second", List.of("open"), TIMES);
    }
  }

  /** Has the name of one of the family's own. */
  public static final class Degree extends Base {
    public Degree() {
      super("degree", List.of("open"));
    }
  }

  /** Would take an option of the family's. */
  public static final class Usurper extends Base {
    public Usurper() {
      super("usurper", List.of("open"), Parameter.text("exclude-file", ""));
    }
  }

  /** Would take a parameter of another plugin's. */
  public static final class Rival extends Base {
    public Rival() {
      super("rival", List.of("open"), TIMES);
    }
  }

  /** Would take an option of every solve. */
  public static final class Threaded extends Base {
    public Threaded() {
      super("threaded", List.of("open"), Parameter.integer("threads", ""));
    }
  }
}
