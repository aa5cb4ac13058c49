package orrery.rigs.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.Outside;
import orrery.rigs.rig.RigFault;

class ProgramTest {
  @TempDir private Path folder;

  private Program program(Duration timeout, String... words) {
    Outside.program(words[0]);
    return new Program(List.of(words), folder, timeout);
  }

  @Test
  void argumentsReachItAsTheyAre() {
    assertThat(program(Duration.ofMinutes(1), "printf", "[%s]", "a b", "$HOME; *").run())
        .isEqualTo("[a b][$HOME; *]");
  }

  @Test
  void failureGivesItsStatusAndItsComplaint() {
    assertThatThrownBy(program(Duration.ofMinutes(1), "sh", "-c", "echo no relay >&2; exit 4")::run)
        .isInstanceOf(RigFault.class)
        .hasMessageEndingWith("ended with status 4: no relay");
  }

  @Test
  void isStoppedAtItsTimeout() {
    assertThatThrownBy(program(Duration.ofMillis(50), "sleep", "600")::run)
        .hasMessageEndingWith("did not end within 50 ms.");
    assertThat(
            new RealClock()
                .await(
                    () ->
                        ProcessHandle.current()
                            .children()
                            .noneMatch(
                                child -> child.info().commandLine().orElse("").endsWith(" 600")),
                    Duration.ofSeconds(30)))
        .isTrue();
  }

  @Test
  void missingProgramIsNamed() {
    assertThatThrownBy(new Program(List.of("./relay"), folder, Duration.ofMinutes(1))::run)
        .isInstanceOf(RigFault.class)
        .hasMessageContaining("[./relay] cannot be run");
  }
}
