package dev.grapevine.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses SERVER =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.grapevine.server");

  @Test
  void featuresFormNoCycle() {
    slices()
        .matching("dev.grapevine.server.internal.(*)..")
        .should()
        .beFreeOfCycles()
        .check(SERVER);
  }

  @Test
  void onlyAListeningServerNeedsNettyOrMicrometer() {
    confine("..internal.network..", "io.grpc.netty..", "io.micrometer..", "com.sun.net..");
  }

  @Test
  void onlyThePluginHostKnowsPf4j() {
    confine("..internal.plugins..", "org.pf4j..");
  }

  @Test
  void usesTheEngineOnlyAsAHostAndNoAnnotationThatGuiceIgnores() {
    noClasses()
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage("dev.grapevine.engine..", "javax.inject..")
                .and(
                    JavaClass.Predicates.resideOutsideOfPackages(
                        "..engine.host..", "..engine.graph..")))
        .check(SERVER);
  }

  private static void confine(String feature, String... libraries) {
    noClasses()
        .that()
        .resideOutsideOfPackage(feature)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(libraries)
        .check(SERVER);
  }
}
