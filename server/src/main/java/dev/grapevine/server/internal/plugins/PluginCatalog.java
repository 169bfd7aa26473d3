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
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the installed plugins offer. One that does not work is reported, and the others serve. */
public final class PluginCatalog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PluginCatalog.class);

  private final List<LoadedPlugin> plugins = new ArrayList<>();
  private final Map<String, InstalledFamily> families = new TreeMap<>();
  private final Map<String, SampleBackend> backends = new TreeMap<>();
  private final List<Fault> faults = new ArrayList<>();

  /**
   * What did not load.
   *
   * @param algorithm the one that it is about, unless it is about a whole plugin
   */
  private record Fault(PluginFailure failure, Optional<String> algorithm) {}

  /** Why an algorithm is not added to some of its families. */
  private record Omission(AddedAlgorithm algorithm, String part, String why) {}

  @Inject
  PluginCatalog(ServerSettings settings) {
    List<LoadedPlugin.Offer> offers =
        settings.pluginFolders().stream()
            .map(folder -> folder.toAbsolutePath().normalize())
            .distinct()
            .flatMap(folder -> pluginsIn(folder).stream())
            .flatMap(path -> install(path).stream())
            .toList();
    // An algorithm may come before its family in the order of the files.
    offers.forEach(this::addAlgorithms);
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
              aboutFaults(fault -> fault.algorithm().isEmpty()))
          .at("family");
    }
    return family;
  }

  /**
   * Checks that a family has an algorithm of this name.
   *
   * @throws Failure if it does not
   */
  public void requireAlgorithm(InstalledFamily family, String name) {
    if (!family.algorithms().contains(name)) {
      throw Failure.invalid(
          "algorithm",
          "%s has no algorithm %s; %s%s",
          family.name(),
          Wording.quote(name),
          Wording.suggest(name, family.algorithms()),
          aboutFaults(fault -> fault.algorithm().orElse(name).equals(name)));
    }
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
          aboutFaults(fault -> fault.algorithm().isEmpty()));
    }
    return backend;
  }

  /** The families in order of name, and the plugins that failed. */
  public ListSolversResponse describe() {
    return ListSolversResponse.newBuilder()
        .addAllSolvers(families.values().stream().map(Descriptions::of).toList())
        .addAllFailures(faults.stream().map(Fault::failure).toList())
        .setServerVersion(
            Objects.requireNonNullElse(
                PluginCatalog.class.getPackage().getImplementationVersion(), "unpackaged"))
        .build();
  }

  @Override
  public void close() {
    plugins.forEach(LoadedPlugin::close);
  }

  private List<Path> pluginsIn(Path folder) {
    try {
      return Disk.list(folder).stream().filter(LoadedPlugin::isPlugin).toList();
    } catch (IOException e) {
      fail(folder, "the folder cannot be read: " + e);
      return List.of();
    }
  }

  private Optional<LoadedPlugin.Offer> install(Path path) {
    LoadedPlugin plugin = new LoadedPlugin(path);
    try {
      LoadedPlugin.Offer offer = plugin.start();
      offer.families().forEach(family -> requireFree(families, family.name()));
      offer.backends().keySet().forEach(name -> requireFree(backends, name));
      offer.families().forEach(family -> families.put(family.name(), family));
      backends.putAll(offer.backends());
      plugins.add(plugin);
      return Optional.of(offer);
    } catch (ReflectiveOperationException | RuntimeException | Error e) {
      plugin.close();
      Throwable cause = Throwables.getRootCause(e);
      fail(path, cause instanceof LoadedPlugin.Refusal refusal ? refusal.why() : cause.toString());
      return Optional.empty();
    }
  }

  private void addAlgorithms(LoadedPlugin.Offer offer) {
    List<Omission> omissions =
        offer.algorithms().stream().flatMap(algorithm -> add(algorithm).stream()).toList();
    boolean serves =
        !offer.families().isEmpty()
            || !offer.backends().isEmpty()
            || families.values().stream()
                .flatMap(family -> family.added().stream())
                .anyMatch(offer.algorithms()::contains);
    for (Omission omission : omissions) {
      AddedAlgorithm algorithm = omission.algorithm();
      String plugin = algorithm.plugin() + (serves ? " (" + omission.part() + ")" : "");
      fail(plugin, omission.why(), Optional.of(algorithm.name()));
    }
  }

  /** After a clash it joins no family, so that its name has one meaning everywhere. */
  private List<Omission> add(AddedAlgorithm algorithm) {
    List<Omission> omissions = new ArrayList<>();
    List<InstalledFamily> hosts = new ArrayList<>();
    for (String name : algorithm.families()) {
      InstalledFamily family = families.get(name);
      if (family != null && family.acceptsAlgorithms()) {
        hosts.add(family);
      } else {
        String why = family == null ? "no plugin offers" : "accepts no added algorithms";
        omissions.add(
            new Omission(
                algorithm,
                algorithm.name() + " for " + name,
                "'%s' is for the family '%s', which %s".formatted(algorithm.name(), name, why)));
      }
    }
    Optional<String> clash =
        hosts.stream().flatMap(host -> NameClashes.between(algorithm, host).stream()).findFirst();
    if (clash.isPresent()) {
      return List.of(new Omission(algorithm, algorithm.name(), clash.get()));
    }
    hosts.forEach(host -> families.put(host.name(), host.with(algorithm)));
    return omissions;
  }

  private static void requireFree(Map<String, ?> taken, String name) {
    if (taken.containsKey(name)) {
      throw new LoadedPlugin.Refusal("another plugin already offers '" + name + "'; remove one");
    }
  }

  private void fail(Path path, String message) {
    fail(String.valueOf(path.getFileName()), message, Optional.empty());
  }

  private void fail(String plugin, String message, Optional<String> algorithm) {
    LOG.error("plugin {} is not loaded: {}", plugin, message);
    faults.add(
        new Fault(
            PluginFailure.newBuilder().setPlugin(plugin).setMessage(message).build(), algorithm));
  }

  private String aboutFaults(Predicate<Fault> mayExplain) {
    return faults.stream()
        .filter(mayExplain)
        .map(Fault::failure)
        .map(
            failure ->
                ". The plugin " + failure.getPlugin() + " is not loaded: " + failure.getMessage())
        .collect(Collectors.joining());
  }
}
