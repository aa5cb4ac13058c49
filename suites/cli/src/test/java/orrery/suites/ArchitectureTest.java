package orrery.suites;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> MODULES =
      List.of(
          "fixtures",
          "rigs",
          "reports",
          "suites/core",
          "suites/line",
          "suites/fidelity",
          "suites/benchmark",
          "suites/cli");
  private static final Pattern CLASS =
      Pattern.compile(".*/(orrery/(\\w+)/[\\w/-]+)(\\$.*)?\\.class");
  private static final JavaClasses CODE =
      new ClassFileImporter().withImportOption(ArchitectureTest::isSource).importPackages("orrery");

  /** Test classes share the packages, and come from jars too, so they are told by their source. */
  private static boolean isSource(Location location) {
    Matcher name = CLASS.matcher(location.asURI().toString());
    return name.matches()
        && MODULES.stream()
            .anyMatch(
                module ->
                    Files.exists(
                        Path.of("../..", module, "src/main/java", name.group(1) + ".java")));
  }

  @Test
  void dataGoesOneWayThroughTheFourModules() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("fixtures")
        .definedBy("orrery.fixtures..")
        .layer("rigs")
        .definedBy("orrery.rigs..")
        .layer("reports")
        .definedBy("orrery.reports..")
        .layer("suites")
        .definedBy("orrery.suites..")
        .whereLayer("fixtures")
        .mayNotAccessAnyLayer()
        .whereLayer("rigs")
        .mayOnlyAccessLayers("fixtures")
        .whereLayer("reports")
        .mayOnlyAccessLayers("fixtures")
        .check(CODE);
  }

  @Test
  void scriptsAndMeasurementsReachModulesOnlyThroughTheRigInterfaces() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "orrery.suites.script..", "orrery.suites.measure..", "orrery.suites.bench..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                    "orrery.rigs..",
                    "orrery.fixtures.emulator..",
                    "orrery.fixtures.fault..",
                    "com.fazecast..",
                    "com.diozero..")
                .and(DescribedPredicate.not(resideInAPackage("orrery.rigs.rig"))))
        .check(CODE);
  }

  @Test
  void theEmulatorHasNoInputOrOutputNoThreadAndNoWallClock() {
    noClasses()
        .that()
        .resideInAnyPackage("orrery.fixtures.emulator..", "orrery.fixtures.fault..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.io\\.(?!ByteArray|Serializable).*|java\\.nio\\.(file|channels)\\..*|java\\.net\\..*"
                + "|java\\.lang\\.(Thread|Runtime|Process.*)|java\\.util\\.(Timer|Date)"
                + "|java\\.util\\.concurrent\\.(?!ConcurrentHashMap).*|java\\.time\\.(?!Duration).*")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CODE);
  }

  @Test
  void noPackagesDependOnEachOtherInCircles() {
    slices().matching("orrery.(*).(*)..").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void theUsesOfTheCoreKnowNeitherEachOtherNorTheCommands() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("line")
        .definedBy("orrery.suites.line..")
        .layer("fidelity")
        .definedBy("orrery.suites.fidelity..")
        .layer("benchmark")
        .definedBy("orrery.suites.benchmark..")
        .layer("cli")
        .definedBy("orrery.suites.cli..")
        .whereLayer("line")
        .mayNotAccessAnyLayer()
        .whereLayer("fidelity")
        .mayNotAccessAnyLayer()
        .whereLayer("benchmark")
        .mayOnlyAccessLayers("line")
        .check(CODE);
  }

  @Test
  void noClassNameIsUsedTwice() {
    assertThat(
            CODE.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void theLibraryPageNamesEveryClassOfTheApi() throws IOException {
    List<String> marked =
        CODE.stream()
            .filter(each -> each.isAnnotatedWith(API.class))
            .map(JavaClass::getName)
            .toList();
    assertThat(marked).isNotEmpty();
    assertThat(Files.readString(Path.of("../../docs/library.md"))).contains(marked);
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(CODE.stream().map(each -> each.getPackage()).distinct())
        .isNotEmpty()
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }
}
