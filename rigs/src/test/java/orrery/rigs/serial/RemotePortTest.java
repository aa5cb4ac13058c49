package orrery.rigs.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.pty.Pty;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.rigs.rig.SpeedSupport;

/** Both kinds of remote port, through a real ser2net. */
@Timeout(60)
class RemotePortTest {
  private static final long PATIENCE = 20_000_000_000L;
  @TempDir Path folder;
  private Pty far;

  @BeforeEach
  void plugIn() {
    OutsidePrograms.linux();
    far = Pty.open(300);
  }

  @AfterEach
  void unplug() {
    if (far != null) {
      far.close();
    }
  }

  private Ser2net serve(boolean rfc2217) throws IOException {
    return rfc2217 ? Ser2net.rfc2217(far.path(), folder) : Ser2net.raw(far.path(), folder);
  }

  private static SerialLink link(Rig rig) {
    return (SerialLink) rig.link();
  }

  private Bytes received(int count) {
    List<Bytes> parts = new ArrayList<>();
    await()
        .pollInterval(Duration.ofMillis(2))
        .until(() -> parts.add(far.read()) && Bytes.join(parts).size() >= count);
    return Bytes.join(parts);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyByteCrossesUnchangedUntilTheServerDies(boolean rfc2217) throws IOException {
    // Telnet would change each of these pairs, were it not binary or not escaped.
    Bytes all =
        Bytes.of(IntStream.range(0, 256).toArray()).plus(Bytes.hex("0D 00 0D 0A FF FF FF F0 0D"));
    try (Ser2net server = serve(rfc2217);
        Rig rig = SerialRig.open(server.url(), 19200)) {
      link(rig).write(all);
      assertThat(received(all.size())).isEqualTo(all);
      far.write(all);
      assertThat(link(rig).read(all.size(), System.nanoTime() + PATIENCE))
          .extracting(Arrival::value)
          .isEqualTo(all.stream().boxed().toList());
      assertThat(link(rig).read(1, System.nanoTime() + 1_000_000)).isEmpty();
      assertThat(link(rig).delays().network()).isPresent();
      assertThat(link(rig).awaitSent()).isEmpty();
      assertThat(rig.wiring().adapter()).contains("over a network");

      server.kill();
      assertThatThrownBy(() -> link(rig).read(1, System.nanoTime() + 100 * PATIENCE))
          .isInstanceOf(RigFailure.class)
          .hasMessageContaining("Lost the connection to " + server.url());
      assertThatThrownBy(() -> SerialRig.open(server.url().replace("127.0.0.1", "localhost"), 9600))
          .isInstanceOf(RigFailure.class)
          .hasMessageContaining("Check that the server is running");
    }
  }

  @Test
  void theServerSetsEachSpeedAfterWhatWasWrittenHasLeft() throws IOException {
    try (Ser2net server = serve(true);
        Rig rig = SerialRig.open(server.url(), 9600)) {
      assertThat(far.baud()).isEqualTo(9600);
      long start = System.nanoTime();
      link(rig).write(Bytes.text("x").repeat(48));
      assertThat(link(rig).setBaud(57600)).isTrue();
      assertThat(System.nanoTime() - start).isGreaterThan(50_000_000);
      assertThat(far.baud()).isEqualTo(57600);

      assertThat(link(rig).support(115200)).isEqualTo(SpeedSupport.SHOWN);
      assertThat(link(rig).support(13514).isShown()).isFalse();
      assertThat(far.baud()).isEqualTo(57600);
      boolean changed = link(rig).setBaud(76800);
      assertThat(far.baud()).isEqualTo(changed ? 76800 : 57600);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPortCanBeOpenedAgainAsSoonAsItIsClosed(boolean rfc2217) throws IOException {
    try (Ser2net server = serve(rfc2217)) {
      for (int i = 0; i < 4; i++) {
        try (Rig rig = SerialRig.open(server.url(), 19200)) {
          link(rig).write(Bytes.of(i));
        }
      }
      assertThat(received(4)).isEqualTo(Bytes.of(0, 1, 2, 3));
    }
  }

  @Test
  void aRawPortHasOnlyItsOneSpeed() throws IOException {
    try (Ser2net server = serve(false);
        Rig rig = SerialRig.open(server.url(), 19200)) {
      assertThat(link(rig).support(19200).isShown()).isTrue();
      assertThat(link(rig).support(9600).reason()).contains("cannot change");
      assertThat(link(rig).setBaud(9600)).isFalse();
    }
  }

  @Test
  void aServerThatIsBusyOrSpeaksTelnetSaysSo() throws IOException {
    try (Ser2net server = serve(true)) {
      try (Socket first = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
        assertThat(first.getInputStream().read()).isEqualTo(0xFF);
        assertThatThrownBy(() -> SerialRig.open(server.url(), 19200))
            .isInstanceOf(RigFailure.class)
            .hasMessageContaining("closed the connection");
        // The reset with which it hangs up may overtake its words.
        await()
            .untilAsserted(
                () ->
                    assertThatThrownBy(() -> SerialRig.open(server.url(), 19200))
                        .hasMessageContaining("Port already in use"));
      }
    }
    try (Ser2net server = serve(true)) {
      // Its greeting is the only sign, and a busy server may be late with it.
      await()
          .untilAsserted(
              () ->
                  assertThatThrownBy(
                          () ->
                              SerialRig.open("socket://127.0.0.1:" + server.port(), 19200).close())
                      .hasMessageContaining("Name it as " + server.url()));
    }
  }

  // Two waits of 3 s, side by side.
  @Test
  void aServerThatStopsAnsweringIsNotTakenForASilentUnit() throws IOException {
    try (Pty other = Pty.open(19200);
        Ser2net raw = Ser2net.raw(other.path(), folder);
        Ser2net server = serve(true);
        Rig rig = SerialRig.open(server.url(), 19200)) {
      CompletableFuture<Rig> mistaken =
          CompletableFuture.supplyAsync(
              () -> SerialRig.open("rfc2217://127.0.0.1:" + raw.port(), 19200));
      server.freeze();

      assertThatThrownBy(() -> link(rig).read(1, System.nanoTime() + 500_000_000))
          .isInstanceOf(RigFailure.class)
          .hasMessageContaining("has stopped responding");
      assertThatThrownBy(() -> link(rig).write(Bytes.of(1))).isInstanceOf(RigFailure.class);
      assertThatThrownBy(mistaken::join).hasMessageContaining("name it as " + raw.url());
      assertThat(other.read().stream()).as("no command reaches the unit").doesNotContain(0xFE);
    }
  }
}
