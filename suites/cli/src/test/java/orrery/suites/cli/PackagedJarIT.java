package orrery.suites.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;

/** The jar that users get has its own class path, which no other test sees. */
class PackagedJarIT {
  @TempDir Path folder;

  @Test
  void runsWhenCopiedElsewhereAndPrintsNoWarning() throws Exception {
    Files.copy(Path.of("../target/orrery.jar"), folder.resolve("orrery.jar"));

    assertThat(run("run", "--model", "lcd2041", "--suite", "replies", "--out", "run"))
        .startsWith("PASS");
    assertThat(folder.resolve("run/allure-report/index.html")).isNotEmptyFile();
    assertThat(run("history", "--csv")).contains("verdict");
  }

  @Test
  void launcherTakesHalfAJarForNoVerdictAndNotForAReject() throws Exception {
    OutsidePrograms.linux();
    Path launcher = Files.copy(Path.of("../../orrery"), folder.resolve("orrery"), COPY_ATTRIBUTES);
    Files.writeString(folder.resolve("pom.xml"), "no project");
    Files.writeString(
        Files.createDirectories(folder.resolve("suites/target")).resolve("orrery.jar"), "PK");

    Process process =
        new ProcessBuilder(launcher.toString(), "--version").redirectErrorStream(true).start();

    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .contains("Building Orrery");
    assertThat(process.waitFor()).isEqualTo(3);
  }

  private String run(String... words) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-jar",
                "orrery.jar"));
    command.addAll(List.of(words));
    Path errors = folder.resolve("errors.txt");
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectError(errors.toFile());
    builder.environment().put("ORRERY_HOME", folder.toString());
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(out + Files.readString(errors)).isZero();
    assertThat(Files.readString(errors)).doesNotContain("WARNING");
    return out;
  }
}
