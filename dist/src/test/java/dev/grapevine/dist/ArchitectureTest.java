package dev.grapevine.dist;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Holds each module to what it may know. The packages that are not named here are families. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              location ->
                  !location.contains("/grapevine/dist/") && !location.contains("/grapevine/v1/"))
          .importPackages("dev.grapevine");

  private static final Set<String> CORE =
      Set.of("api", "engine", "formats", "server", "client", "cli", "spark");

  @Test
  void theApiKnowsOnlyItsExtensionPointAndFastutil() {
    knowsOnly("api", "org.pf4j", "it.unimi.dsi.fastutil..");
  }

  @Test
  void theEngineKnowsOnlyTheApiAndNeitherFilesNorTheNetwork() {
    knowsOnly("engine", own("api"), "org.pf4j", "it.unimi.dsi.fastutil..", "org.apache.commons..");
    noClasses()
        .that()
        .resideInAnyPackage(own("api"), own("engine"))
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(net\\.|nio\\.file\\.|nio\\.channels\\.|io\\.File|io\\.RandomAccessFile).*")
        .check(PRODUCT);
  }

  @Test
  void aFamilyKnowsOnlyThePublicPartsOfTheSdk() {
    assertThat(families()).contains("im");
    for (String family : families()) {
      knowsOnly(family, own("api"), own("engine"), "org.pf4j", "it.unimi.dsi.fastutil..");
    }
  }

  @Test
  void theServerAndTheReadersKnowNoFamilyAndNoClient() {
    amongOursKnowsOnly("formats", own("api"), own("engine"));
    amongOursKnowsOnly("server", own("v1"), own("api"), own("engine"), own("formats"));
  }

  @Test
  void theJavaClientKnowsOnlyTheContract() {
    knowsOnly("client", own("v1"), "io.grpc..", "com.google.protobuf", "com.google.common..");
  }

  @Test
  void theCommandLineHasNoPrivateWayIn() {
    amongOursKnowsOnly("cli", own("v1"), own("client"), "dev.grapevine.server");
    slices().matching("dev.grapevine.cli.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void whatIsInternalStaysInItsModule() {
    for (String module : List.of("formats", "server")) {
      classes()
          .that()
          .resideInAPackage("dev.grapevine." + module + "..internal..")
          .should()
          .onlyHaveDependentClassesThat()
          .resideInAPackage(own(module))
          .check(PRODUCT);
    }
  }

  private static List<String> families() {
    return PRODUCT.stream()
        .map(type -> type.getPackageName().split("\\.")[2])
        .filter(module -> !CORE.contains(module))
        .distinct()
        .toList();
  }

  private static void knowsOnly(String module, String... packages) {
    check(
        module,
        resideInAnyPackage(packages).or(resideInAnyPackage("java..", "org.jspecify..", "")));
  }

  private static void amongOursKnowsOnly(String module, String... packages) {
    check(
        module,
        resideInAnyPackage(packages)
            .or(DescribedPredicate.not(resideInAPackage("dev.grapevine.."))));
  }

  private static void check(String module, DescribedPredicate<JavaClass> allowed) {
    classes()
        .that()
        .resideInAPackage(own(module))
        .should()
        .onlyDependOnClassesThat(allowed.or(resideInAPackage(own(module))))
        .check(PRODUCT);
  }

  private static String own(String module) {
    return "dev.grapevine." + module + "..";
  }
}
