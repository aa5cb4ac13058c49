package orrery.rigs.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;
import orrery.rigs.rig.RigFailure;

class OutsideCommandTest {
  @TempDir private Path folder;

  private OutsideCommand program(Duration timeout, String... words) {
    OutsidePrograms.program(words[0]);
    return new OutsideCommand(List.of(words), folder, timeout);
  }

  @Test
  void argumentsReachItAsTheyAre() {
    assertThat(program(Duration.ofMinutes(1), "printf", "[%s]", "a b", "$HOME; *").run())
        .isEqualTo("[a b][$HOME; *]");
  }

  @Test
  void failureGivesItsStatusAndItsComplaint() {
    assertThatThrownBy(program(Duration.ofMinutes(1), "sh", "-c", "echo no relay >&2; exit 4")::run)
        .isInstanceOf(RigFailure.class)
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
    assertThatThrownBy(new OutsideCommand(List.of("./relay"), folder, Duration.ofMinutes(1))::run)
        .isInstanceOf(RigFailure.class)
        .hasMessageContaining("[./relay] cannot be run");
  }
}
