package dev.grapevine.cli.report;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Asks for a page. */
public final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "F.html",
      order = 505,
      description = "Save a page with plots, which works offline.")
  @Nullable Path file;

  public boolean isWanted() {
    return file != null;
  }

  /** The files that will be written: these others, and the page. */
  public List<Path> plus(List<Path> others) {
    return Stream.concat(others.stream(), Stream.ofNullable(file)).toList();
  }

  /** Makes and saves the page, if one was asked for. */
  public void save(Supplier<Page> page) {
    if (file != null) {
      page.get().save(file);
    }
  }
}
