package org.countbound;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.countbound.engine.Algorithm;
import org.countbound.engine.Options;
import org.countbound.engine.core.ForProof;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.form.Form;
import org.countbound.problem.Instance;
import org.junit.jupiter.api.Test;

/** Imports point one way, and the engine stands on the JDK alone. */
class ArchitectureTest {
  private static final String ROOT = "org.countbound.";
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.countbound");

  /** From the top down. Packages in one line do not know each other. */
  private static final String ORDER =
      """
      cli
      report
      spark
      spark.resume
      spark.work
      spark.output spark.input
      spark.dataset
      spark.io spark.parquet
      spark.internal
      study.answer study.generate
      study.settings
      format.files format.result
      format.input
      format.json format.plain format.packing
      format.csv
      format.sheet format.text
      format.record
      format
      engine
      engine.tally engine.catalogue
      engine.rewrite
      engine.exact engine.fourier engine.sweep engine.thesis engine.tables engine.fisher
      engine.race
      engine.form
      engine.core
      problem
      """;

  @Test
  void eachPackageUsesOnlyThoseBelowIt() {
    Map<String, Integer> floors = new HashMap<>(Map.of("org.countbound", -1));
    List<String> lines = ORDER.lines().toList();
    lines.forEach(
        line ->
            Arrays.stream(line.split(" "))
                .forEach(name -> floors.put(ROOT + name, lines.indexOf(line))));
    assertThat(SOURCE.stream().map(JavaClass::getPackageName).distinct())
        .isSubsetOf(floors.keySet());
    assertThat(
            SOURCE.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(
                    use -> {
                      String from = use.getOriginClass().getPackageName();
                      String to = use.getTargetClass().getPackageName();
                      // A plain enum of the API, by which a method says what it reports as.
                      return !from.equals(to)
                          && !use.getTargetClass()
                              .getBaseComponentType()
                              .isEquivalentTo(Algorithm.class)
                          && floors.getOrDefault(to, Integer.MAX_VALUE) <= floors.get(from);
                    })
                .map(
                    use ->
                        use.getOriginClass().getName() + " uses " + use.getTargetClass().getName())
                .distinct())
        .isEmpty();
  }

  @Test
  void everyConstantOfTheEngineSaysWhetherAProofNeedsIt() {
    assertThat(
            SOURCE.stream()
                .filter(
                    type ->
                        type.getPackageName().startsWith(ROOT + "engine")
                            && !type.isEquivalentTo(Options.class))
                .flatMap(type -> type.getFields().stream()))
        .filteredOn(
            field ->
                field.getModifiers().contains(JavaModifier.STATIC)
                    && !field.getModifiers().contains(JavaModifier.SYNTHETIC)
                    && field.getRawType().isPrimitive())
        .isNotEmpty()
        .allMatch(
            field -> field.isAnnotatedWith(ForProof.class) != field.isAnnotatedWith(Tuned.class));
  }

  @Test
  void theEngineUsesOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage(ROOT + "engine..", ROOT + "problem..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..", ROOT + "engine..", ROOT + "problem..", "org.jspecify.annotations", "")
        .check(SOURCE);
  }

  @Test
  void theEngineStartsNoThreadAndDrawsNoRandomNumber() {
    noClasses()
        .that()
        .resideInAnyPackage(ROOT + "engine..", ROOT + "problem..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.util\\.(concurrent\\.(?!CancellationException).*|Timer|.*Random)")
        .orShould()
        .callMethod(Thread.class, "start")
        .orShould()
        .callMethodWhere(
            DescribedPredicate.describe("parallel", call -> call.getName().startsWith("parallel")))
        .check(SOURCE);
  }

  @Test
  void theEngineUsesNoFunctionThatVariesBetweenMachines() {
    noClasses()
        .that()
        .resideInAnyPackage(ROOT + "engine..", ROOT + "problem..")
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "a Math function that may round either way",
                call ->
                    call.getTargetOwner().isEquivalentTo(Math.class)
                        && call.getName()
                            .matches("exp.*|log.*|pow|a?(sin|cos|tan).*|hypot|cbrt|random")))
        .check(SOURCE);
  }

  @Test
  void nothingUsesScala() {
    noClasses().should().dependOnClassesThat().resideInAPackage("scala..").check(SOURCE);
  }

  @Test
  void onlyOnePackageUsesTheInsidesOfSpark() {
    // These two stand in the signatures of the public interfaces for functions.
    String allowed = ".*\\.(InternalRow|NoSuchFunctionException)";
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + "spark.internal")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(
                    "java.lang.reflect",
                    "org.apache.spark.sql.catalyst..",
                    "org.apache.spark.sql.execution..",
                    "org.apache.spark.sql.internal..",
                    "org.apache.spark.sql.classic..",
                    "org.apache.spark.status..",
                    "org.apache.spark.executor..",
                    "org.apache.spark.unsafe..",
                    "org.apache.spark.scheduler..",
                    "org.apache.spark.internal..")
                .and(
                    DescribedPredicate.describe(
                        "no public API", type -> !type.getName().matches(allowed))))
        .check(SOURCE);
  }

  @Test
  void noMeaningComesFromTheOrderOfAnEnum() {
    noClasses()
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "by an enum's order",
                call ->
                    (call.getTargetOwner().isAssignableTo(Enum.class)
                            && call.getName().equals("compareTo"))
                        || (call.getTargetOwner().isEquivalentTo(EnumSet.class)
                            && call.getName().equals("range"))))
        .check(SOURCE);
  }

  @Test
  void theTopOfTheEngineIsItsApi() {
    assertThat(
            SOURCE.stream()
                .filter(
                    type ->
                        type.getPackageName().equals(ROOT + "engine") && type.isTopLevelClass()))
        .hasSizeBetween(5, 8);
  }

  @Test
  void countNeedsNoSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(ROOT + "cli..", ROOT + "study..", ROOT + "format..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "org.apache.parquet..")
        .check(SOURCE);
  }

  /**
   * A switch on {@code problem()}, or a form's {@code match}, fails to compile for a new kind; a
   * chain of tests would not.
   */
  @Test
  void noClassTestsForAKindOfInstanceOrForm() {
    assertThat(SOURCE.stream().flatMap(type -> type.getInstanceofChecks().stream()))
        .filteredOn(
            check ->
                check.getRawType().isAssignableTo(Instance.class)
                    || check.getRawType().isAssignableTo(Form.class))
        .isNotEmpty()
        .allMatch(check -> check.getOwner().getName().equals("equals"));
  }
}
