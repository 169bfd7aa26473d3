package dev.grapevine.spark.internal.executor;

import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.spark.internal.Locations;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.apache.spark.SparkFiles;
import org.apache.spark.util.ChildFirstURLClassLoader;
import org.jspecify.annotations.Nullable;

/**
 * A sampler that is ready to draw on this executor. Its tables and its drawers' scratch space take
 * time in proportion to the graph, so the last few are kept from task to task.
 */
final class Workshop {
  private static final int KEPT = 8;
  private static final Deque<SoftReference<Workshop>> RECENT = new ArrayDeque<>();
  private static final Map<List<String>, ClassLoader> LOADERS = new ConcurrentHashMap<>();

  /**
   * Spark hands out the same parcel for as long as anyone holds it, even if it has no room for it.
   */
  private final GraphParcel parcel;

  private final List<String> code;
  private final byte[] serialized;
  private final Sampler sampler;
  private final Queue<Sampler.Drawer> idle = new ConcurrentLinkedQueue<>();
  private @Nullable Supplier<Sampler.Drawer> drawers;

  private Workshop(GraphParcel parcel, List<String> code, byte[] serialized, ClassLoader plugin)
      throws IOException, ClassNotFoundException {
    this.parcel = parcel;
    this.code = code;
    this.serialized = serialized;
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(serialized)) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass type)
              throws IOException, ClassNotFoundException {
            try {
              return Class.forName(type.getName(), false, plugin);
            } catch (ClassNotFoundException primitive) {
              return super.resolveClass(type);
            }
          }
        }) {
      sampler = (Sampler) in.readObject();
    }
  }

  /**
   * A plugin's class loader. As on the server, its own classes win, and other plugins' are unseen.
   */
  static ClassLoader loader(List<String> code) {
    return LOADERS.computeIfAbsent(
        code,
        names ->
            new ChildFirstURLClassLoader(
                Locations.urls(names.stream().map(SparkFiles::get).map(Path::of).toList()),
                Workshop.class.getClassLoader()));
  }

  static Workshop of(Recipe recipe, ClassLoader plugin) throws IOException, ClassNotFoundException {
    GraphParcel parcel = recipe.graph().value();
    byte[] serialized = recipe.sampler().value();
    synchronized (RECENT) {
      for (SoftReference<Workshop> reference : RECENT) {
        Workshop known = reference.get();
        if (known != null
            && known.parcel.equals(parcel)
            && known.code.equals(recipe.code())
            && Arrays.equals(known.serialized, serialized)) {
          RECENT.remove(reference);
          RECENT.addFirst(reference);
          return known;
        }
      }
      Workshop fresh = new Workshop(parcel, recipe.code(), serialized, plugin);
      RECENT.addFirst(new SoftReference<>(fresh));
      if (RECENT.size() > KEPT) {
        RECENT.removeLast();
      }
      return fresh;
    }
  }

  Sampler sampler() {
    return sampler;
  }

  /** A drawer that no other task is using. */
  Sampler.Drawer borrow() {
    return Objects.requireNonNullElseGet(idle.poll(), () -> drawers().get());
  }

  void giveBack(Sampler.Drawer drawer) {
    idle.add(drawer);
  }

  private synchronized Supplier<Sampler.Drawer> drawers() {
    if (drawers == null) {
      drawers = sampler.prepare(parcel.graph());
    }
    return drawers;
  }
}
