package dev.saccade.scenarios;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dependencies point one way, toward config, hal and encoder; and each library has one home. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT = importProduct();

  @ParameterizedTest
  @CsvSource({
    "internal, ''",
    "config, internal",
    "encoder, ''",
    "network, ''",
    "fixtures, network",
    "hal, internal config",
    "ota, internal config",
    "link, internal config",
    "motion, internal config hal encoder",
    "picture, internal config hal encoder motion",
    "station, internal config link ota",
    "rig, internal config hal ota link network",
    "runtime, internal config hal ota encoder motion picture link"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String below) {
    String[] allowed = packagesOf((module + " " + below).strip());
    noClasses()
        .that()
        .resideInAnyPackage(packagesOf(module))
        .should()
        .dependOnClassesThat(
            resideInAPackage("dev.saccade..").and(resideOutsideOfPackages(allowed)))
        .check(PRODUCT);
  }

  @Test
  void theModulesFormNoCycle() {
    slices().matching("dev.saccade.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theEncoderKnowsNoLibraryFileOrNetwork() {
    classes()
        .that()
        .resideInAPackage("dev.saccade.encoder..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "dev.saccade.encoder..",
            "java.lang..",
            "java.util..",
            "java.nio",
            "jdk.incubator.vector",
            "org.jspecify..",
            "")
        .check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({
    "com.pi4j.., hal.board.pi4j",
    "org.eclipse.paho.., link",
    "io.moquette.., runtime.demo",
    "picocli.., cli",
    "jdk.incubator.vector.., encoder picture motion hal.board.jpeg",
    "dev.saccade.hal.board.*.., hal.board"
  })
  void aLibraryOrDriverIsUsedOnlyFromItsHome(String library, String home) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packagesOf(home))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }

  private static JavaClasses importProduct() {
    // The rules need only the names of other classes, and reading them takes most of the time.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(new ImportOption.DoNotIncludeTests())
        .importPackages("dev.saccade");
  }

  private static String[] packagesOf(String names) {
    return Arrays.stream(names.split(" ", -1))
        .map(name -> "dev.saccade." + name + "..")
        .toArray(String[]::new);
  }
}
