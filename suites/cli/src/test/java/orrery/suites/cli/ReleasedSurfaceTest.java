package orrery.suites.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import orrery.suites.conformance.Conformance;
import orrery.suites.junit.EmulatedModule;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;

/** Programs rely on each line of released-surface.txt. Lines are added to it, and never changed. */
class ReleasedSurfaceTest {
  @Test
  void nothingThatWasReleasedIsMissing() throws IOException {
    assertThat(without(released(), present())).as("released, and no longer there").isEmpty();
  }

  @Test
  void allThatIsOfferedIsListed() throws IOException {
    assertThat(without(present(), released())).as("new: add it to released-surface.txt").isEmpty();
  }

  private static List<String> without(List<String> lines, List<String> others) {
    assertThat(lines).isNotEmpty();
    return lines.stream().filter(line -> !others.contains(line)).toList();
  }

  private static List<String> released() throws IOException {
    try (InputStream in = ReleasedSurfaceTest.class.getResourceAsStream("released-surface.txt")) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }

  static List<String> present() {
    return Stream.concat(
            Stream.of(EmulatedModule.class, Conformance.class)
                .flatMap(ReleasedSurfaceTest::members),
            words(Orrery.commandLine()))
        .sorted()
        .toList();
  }

  private static Stream<String> members(Class<?> type) {
    return Stream.concat(
        Stream.of(type.toGenericString()),
        Stream.<Executable>concat(
                Arrays.stream(type.getDeclaredConstructors()),
                Arrays.stream(type.getDeclaredMethods()))
            .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
            .map(Executable::toGenericString));
  }

  private static Stream<String> words(CommandLine command) {
    CommandLine.Model.CommandSpec spec = command.getCommandSpec();
    String name = spec.qualifiedName();
    return Stream.of(
            Stream.of(name),
            spec.options().stream()
                .filter(option -> !option.inherited())
                .flatMap(
                    option ->
                        Arrays.stream(option.names())
                            .map(flag -> name + " " + flag + takes(option))),
            spec.positionalParameters().stream().map(word -> name + " word " + word.index()),
            command.getSubcommands().values().stream().flatMap(ReleasedSurfaceTest::words))
        .flatMap(lines -> lines);
  }

  private static String takes(ArgSpec option) {
    return option.arity().max() == 0 ? "" : option.isMultiValue() ? " VALUE..." : " VALUE";
  }
}
