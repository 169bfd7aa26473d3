package dev.grapevine.server.internal.plugins;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNAVAILABLE;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNKNOWN_FAMILY;

import com.google.common.base.Throwables;
import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.v1.ListSolversResponse;
import dev.grapevine.v1.PluginFailure;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the installed plugins offer. One that does not work is reported, and the others serve. */
public final class PluginCatalog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PluginCatalog.class);

  private final List<LoadedPlugin> plugins = new ArrayList<>();
  private final Map<String, InstalledFamily> families = new TreeMap<>();
  private final Map<String, SampleBackend> backends = new TreeMap<>();
  private final List<PluginFailure> failures = new ArrayList<>();

  @Inject
  PluginCatalog(ServerSettings settings) {
    settings.pluginFolders().stream()
        .map(folder -> folder.toAbsolutePath().normalize())
        .distinct()
        .forEach(this::installAll);
  }

  /**
   * The family of this name.
   *
   * @throws Failure if no plugin offers it
   */
  public InstalledFamily family(String name) {
    InstalledFamily family = families.get(name);
    if (family == null) {
      throw Failure.of(
              ERROR_REASON_UNKNOWN_FAMILY,
              "unknown family %s; %s%s",
              Wording.quote(name),
              families.isEmpty()
                  ? "no plugin offers any"
                  : Wording.suggest(name, families.keySet()),
              aboutFailures())
          .at("family");
    }
    return family;
  }

  /**
   * The sample backend of this name.
   *
   * @throws Failure if no plugin offers it
   */
  public SampleBackend backend(String name) {
    SampleBackend backend = backends.get(name);
    if (backend == null) {
      throw Failure.of(
          ERROR_REASON_UNAVAILABLE,
          "no plugin offers the sample backend '%s'; install it, or serve without --%s%s",
          name,
          name,
          aboutFailures());
    }
    return backend;
  }

  /** The families in order of name, and the plugins that failed. */
  public ListSolversResponse describe() {
    return ListSolversResponse.newBuilder()
        .addAllSolvers(families.values().stream().map(InstalledFamily::message).toList())
        .addAllFailures(failures)
        .setServerVersion(
            Objects.requireNonNullElse(
                PluginCatalog.class.getPackage().getImplementationVersion(), "unpackaged"))
        .build();
  }

  @Override
  public void close() {
    plugins.forEach(LoadedPlugin::close);
  }

  private void installAll(Path folder) {
    try {
      Disk.list(folder).stream().filter(LoadedPlugin::isPlugin).forEach(this::install);
    } catch (IOException e) {
      fail(folder, "the folder cannot be read: " + e);
    }
  }

  private void install(Path path) {
    LoadedPlugin plugin = new LoadedPlugin(path);
    try {
      LoadedPlugin.Offer offer = plugin.start();
      offer.families().forEach(family -> requireFree(families, family.name()));
      offer.backends().keySet().forEach(name -> requireFree(backends, name));
      offer.families().forEach(family -> families.put(family.name(), family));
      backends.putAll(offer.backends());
      plugins.add(plugin);
    } catch (ReflectiveOperationException | RuntimeException | Error e) {
      plugin.close();
      Throwable cause = Throwables.getRootCause(e);
      fail(path, cause instanceof LoadedPlugin.Refusal refusal ? refusal.why() : cause.toString());
    }
  }

  private static void requireFree(Map<String, ?> taken, String name) {
    if (taken.containsKey(name)) {
      throw new LoadedPlugin.Refusal("another plugin already offers '" + name + "'; remove one");
    }
  }

  private void fail(Path path, String message) {
    String name = String.valueOf(path.getFileName());
    LOG.error("plugin {} is not loaded: {}", name, message);
    failures.add(PluginFailure.newBuilder().setPlugin(name).setMessage(message).build());
  }

  private String aboutFailures() {
    return failures.stream()
        .map(failure -> "\n" + failure.getPlugin() + " is not loaded: " + failure.getMessage())
        .collect(Collectors.joining());
  }
}
