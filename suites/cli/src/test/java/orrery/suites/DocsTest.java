package orrery.suites;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.OutsidePrograms;
import orrery.reports.record.Verdict;
import orrery.suites.cli.Cli;
import orrery.suites.session.Benches;

/** The README and the pages under docs/ say only what works. */
class DocsTest {
  private static final Path ROOT = Path.of("../..");
  private static final Pattern LINK = Pattern.compile("]\\(([^):#]*)(?:#([^)]*))?\\)");
  private static final Pattern STATUS = Pattern.compile("(?m)^(.*) # exits with (\\d)$");

  static List<String> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      Stream<String> names =
          docs.map(page -> "docs/" + page.getFileName()).filter(name -> name.endsWith(".md"));
      return Stream.concat(Stream.of("README.md"), names.sorted()).toList();
    }
  }

  static Stream<String> pagesWithCommands() throws IOException {
    return pages().stream().filter(page -> !blocks(page, "sh").isEmpty());
  }

  @ParameterizedTest
  @MethodSource("pagesWithCommands")
  void commandsRunAsShown(String page, @TempDir Path folder) throws Exception {
    OutsidePrograms.linux();
    Path bash = OutsidePrograms.program("bash");
    String java =
        Cli.process().command().stream()
            .map(word -> "'" + word + "'")
            .collect(Collectors.joining(" "));
    Path launcher =
        Files.writeString(folder.resolve("orrery"), "#!/bin/sh\nexec " + java + " \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    String commands =
        String.join("", blocks(page, "sh"))
            .replace("/tmp/", folder + "/")
            .replace("mvn verify\n", "");
    String script =
        STATUS.matcher(commands).replaceAll("status=0; $1 || status=\\$?; test \\$status = $2");
    ProcessBuilder shell = new ProcessBuilder(bash.toString(), "-exc", script + "wait\n");
    shell.environment().put("ORRERY_HOME", folder.resolve("home").toString());
    Path log = folder.resolve("log");
    Process run =
        shell
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(run.waitFor(5, TimeUnit.MINUTES)).as(Files.readString(log)).isTrue();
      assertThat(run.exitValue()).as(Files.readString(log)).isZero();
    } finally {
      run.descendants().forEach(ProcessHandle::destroyForcibly);
      run.destroyForcibly();
    }
  }

  @Test
  void scriptsPassOnTheEmulator() throws IOException {
    List<String> scripts = pages().stream().flatMap(page -> blocks(page, "hil").stream()).toList();
    assertThat(scripts).isNotEmpty();
    for (String script : scripts) {
      assertThat(Benches.onEmulator(Benches.LCD, script))
          .as(script)
          .isNotEmpty()
          .allMatch(
              result -> result.verdict() == Verdict.PASS || result.verdict() == Verdict.RECORDED);
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(String page) throws IOException {
    for (java.util.regex.MatchResult link : LINK.matcher(read(page)).results().toList()) {
      Path target =
          link.group(1).isEmpty()
              ? ROOT.resolve(page)
              : ROOT.resolve(page).resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(DocsTest::anchor))
            .as(link.group())
            .contains(link.group(2));
      }
    }
    assertThat(page.equals("README.md") || read("README.md").contains("(" + page + ")"))
        .as("the README lists it")
        .isTrue();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void commandsNameTheLauncherSinceNoCloneHasItOnThePath(String page) {
    assertThat(blocks(page, "[a-z]*"))
        .allSatisfy(block -> assertThat(block).doesNotContainPattern("(?m)(^|[$|&;(]) *orrery "));
  }

  @Test
  void guidesAreShort() {
    String table = read("README.md").split("\\| Guides \\|")[1].split("\\| Reference \\|")[0];
    List<String> guides = LINK.matcher(table).results().map(link -> link.group(1)).toList();
    assertThat(guides)
        .isNotEmpty()
        .allSatisfy(
            guide ->
                assertThat(read(guide).split("\\s+").length).as(guide).isLessThanOrEqualTo(900));
  }

  @Test
  void everyCommandIsDocumentedAndHasAnExampleInItsHelp() {
    List<String> commands =
        Pattern.compile("(?m)^  ([a-z][a-z-]+)  ")
            .matcher(Cli.run("--help").out())
            .results()
            .map(m -> m.group(1))
            .filter(name -> !name.equals("help"))
            .toList();
    assertThat(commands).hasSizeGreaterThan(12);
    for (String command : commands) {
      assertThat(Cli.run(command, "--help").out())
          .contains("Example")
          .containsPattern("Examples?:[\\s\\S]*orrery " + command);
      assertThat(read("docs/running.md")).containsPattern("[` ]" + command + "[`)]");
    }
    assertThat(Cli.run("completion").out()).contains("--dry-run", "read-photo");
    assertThat(Cli.run("--version").out()).matches("orrery \\d+\\.\\d+\\.\\d+\\s+");
  }

  @Test
  void wrongUsageIsStatusTwoAndRepeatsNoPassword() {
    Cli wrong = Cli.run("history", "--dbb", "jdbc:postgresql://localhost/line?password=secret");
    assertThat(wrong.status()).isEqualTo(2);
    assertThat(wrong.err()).contains("--dbb", "orrery history --help").doesNotContain("secret");
    assertThat(Cli.run().status()).isEqualTo(2);
  }

  private static String anchor(String heading) {
    return heading
        .replaceAll("[^\\p{L}\\p{N} -]", "")
        .strip()
        .toLowerCase(Locale.ROOT)
        .replace(' ', '-');
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(read(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static String read(String page) {
    try {
      return Files.readString(ROOT.resolve(page));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
