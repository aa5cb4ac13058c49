package orrery.rigs.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import orrery.rigs.rig.RigFailure;

@Timeout(60)
class PortLockTest {
  private final String place = "test/" + ProcessHandle.current().pid() + " 0x28";

  /** Holds a claim until it is killed. */
  public static void main(String[] args) throws IOException {
    PortLock claim = PortLock.take(args[0]);
    System.out.println("held");
    System.in.read();
    claim.close();
  }

  @Test
  void oneProcessCannotClaimAPlaceTwice() {
    PortLock first = PortLock.take(place);
    assertThatThrownBy(() -> PortLock.take(place)).hasMessageContaining("another slot");
    first.close();
    PortLock second = PortLock.take(place);
    first.close();
    assertThatThrownBy(() -> PortLock.take(place)).hasMessageContaining("another slot");
    second.close();
  }

  @Test
  void aClaimHoldsAcrossHomesAndDiesWithItsProcess(@TempDir Path home) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
            java,
            "-cp",
            System.getProperty("java.class.path"),
            PortLockTest.class.getName(),
            place);
    builder.environment().put("ORRERY_HOME", home.toString());
    Process holder = builder.start();
    try {
      assertThat(holder.inputReader(StandardCharsets.UTF_8).readLine()).isEqualTo("held");
      assertThatThrownBy(() -> PortLock.take(place))
          .isInstanceOf(RigFailure.class)
          .hasMessageContaining("process id " + holder.pid());
    } finally {
      holder.destroyForcibly().waitFor();
    }
    PortLock.take(place).close();
  }
}
