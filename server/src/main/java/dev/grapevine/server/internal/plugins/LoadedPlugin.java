package dev.grapevine.server.internal.plugins;

import dev.grapevine.api.Algorithm;
import dev.grapevine.api.Solver;
import dev.grapevine.engine.host.SampleBackend;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pf4j.DefaultPluginManager;
import org.pf4j.ManifestPluginDescriptorFinder;
import org.pf4j.PluginDescriptor;
import org.pf4j.PluginDescriptorFinder;
import org.pf4j.PluginManager;
import org.pf4j.PluginState;
import org.pf4j.PluginWrapper;
import org.pf4j.PropertiesPluginDescriptorFinder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One plugin, with a PF4J manager of its own, so that no fault of it can touch another. PF4J only
 * logs most failures; here each one throws.
 */
final class LoadedPlugin implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LoadedPlugin.class);

  private final Path path;
  private final PluginManager manager;

  /** The extensions of a plugin. */
  record Offer(
      List<InstalledFamily> families,
      List<AddedAlgorithm> algorithms,
      Map<String, SampleBackend> backends) {}

  /** Why a plugin is not loaded, in words for its author. */
  static final class Refusal extends RuntimeException {
    Refusal(String why) {
      super(why);
    }

    String why() {
      return String.valueOf(getMessage());
    }
  }

  LoadedPlugin(Path path) {
    this.path = path;
    manager = new DefaultPluginManager(path.resolveSibling("."));
    manager.setSystemVersion(Solver.API_VERSION);
  }

  /** A jar, or a folder in PF4J's layout of plugin.properties, classes and lib. */
  static boolean isPlugin(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".jar")
        || Files.exists(path.resolve("plugin.properties"));
  }

  /** Checks, loads and starts the plugin, and makes its extensions. */
  Offer start() throws ReflectiveOperationException {
    PluginDescriptorFinder finder =
        Files.isDirectory(path)
            ? new PropertiesPluginDescriptorFinder()
            : new ManifestPluginDescriptorFinder();
    requireCompatible(finder.find(path));
    PluginWrapper plugin = manager.getPlugin(manager.loadPlugin(path));
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(plugin.getPluginClassLoader());
    try {
      if (manager.startPlugin(plugin.getPluginId()) != PluginState.STARTED) {
        throw new IllegalStateException("it did not start", plugin.getFailedException());
      }
      return extensionsOf(plugin);
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  @Override
  public void close() {
    try {
      manager.unloadPlugins();
    } catch (RuntimeException | LinkageError e) {
      LOG.warn("plugin {} did not stop cleanly: {}", path.getFileName(), e.toString());
    }
  }

  private void requireCompatible(PluginDescriptor descriptor) {
    if (descriptor.getPluginId() == null || descriptor.getVersion() == null) {
      throw new Refusal("its manifest lacks Plugin-Id or Plugin-Version");
    }
    // To PF4J a bare version means "or later", which would let a plugin into the next major.
    String requires = descriptor.getRequires().strip();
    Matcher bare = Pattern.compile("(\\d{1,9})\\.\\d+\\.\\d+").matcher(requires);
    String range =
        bare.matches()
            ? ">=" + requires + " & <" + (Integer.parseInt(bare.group(1)) + 1) + ".0.0"
            : requires;
    if (!manager.getVersionManager().checkVersionConstraint(Solver.API_VERSION, range)) {
      throw new Refusal(
          "it was built for API "
              + requires
              + ", and this server has API "
              + Solver.API_VERSION
              + "; rebuild it against this one");
    }
  }

  private Offer extensionsOf(PluginWrapper plugin) throws ReflectiveOperationException {
    Offer offer = new Offer(new ArrayList<>(), new ArrayList<>(), new TreeMap<>());
    ClassLoader loader = plugin.getPluginClassLoader();
    if (!Solver.class.equals(loader.loadClass(Solver.class.getName()))) {
      throw new Refusal("it bundles its own copy of the API; give the SDK the scope 'provided'");
    }
    for (String name : new TreeSet<>(manager.getExtensionClassNames(plugin.getPluginId()))) {
      Object extension = loader.loadClass(name).getConstructor().newInstance();
      if (extension instanceof Solver solver) {
        offer.families().add(InstalledFamily.of(solver, plugin.getDescriptor().getVersion()));
      }
      if (extension instanceof Algorithm algorithm) {
        offer.algorithms().add(AddedAlgorithm.of(algorithm, String.valueOf(path.getFileName())));
      }
      if (extension instanceof SampleBackend backend) {
        offer.backends().put(backend.name(), backend);
      }
    }
    if (offer.families().isEmpty() && offer.algorithms().isEmpty() && offer.backends().isEmpty()) {
      throw new Refusal(
          "it offers no solver and no algorithm; mark one with @Extension, and compile with PF4J's annotation"
              + " processor");
    }
    return offer;
  }
}
