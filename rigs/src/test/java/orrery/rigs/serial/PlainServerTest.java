package orrery.rigs.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SerialLink.Arrival;

/** An RFC 2217 server that does less than ser2net: it echoes, and has no speed over 57,600. */
@Timeout(60)
class PlainServerTest {
  private static final int IAC = 0xFF;
  private static final int SB = 0xFA;
  private static final int WILL = 0xFB;
  private static final int COM_PORT = 44;

  private int baud;

  private Rig open(boolean refusesBinary) throws IOException {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Thread server = new Thread(() -> serve(listener, refusesBinary));
      server.setDaemon(true);
      server.start();
      return SerialRig.open("rfc2217://127.0.0.1:" + listener.getLocalPort(), 19_200);
    }
  }

  private void serve(ServerSocket listener, boolean refusesBinary) {
    try (Socket host = listener.accept()) {
      DataInputStream in = new DataInputStream(host.getInputStream());
      OutputStream out = host.getOutputStream();
      while (true) {
        int next = in.readUnsignedByte();
        out.write((next == IAC ? answer(in, refusesBinary) : Bytes.of(next)).toArray());
      }
    } catch (IOException hungUp) {
      // The test is over.
    }
  }

  private Bytes answer(DataInputStream in, boolean refusesBinary) throws IOException {
    int verb = in.readUnsignedByte();
    int option = in.readUnsignedByte();
    if (verb == WILL && (option == COM_PORT || refusesBinary)) {
      return Bytes.of(IAC, option == COM_PORT ? 0xFD : 0xFE, option);
    }
    if (verb != SB) {
      return Bytes.EMPTY;
    }
    Bytes answer = Bytes.EMPTY;
    if (in.readUnsignedByte() == 1) {
      int asked = in.readInt();
      baud = asked == 0 ? baud : Math.min(asked, 57_600);
      Bytes value = Bytes.copyOf(ByteBuffer.allocate(4).putInt(baud).array());
      answer = Bytes.of(IAC, SB, COM_PORT, 101).plus(value).plus(Bytes.hex("FF F0"));
    }
    int last;
    do {
      last = in.readUnsignedByte();
    } while (last != 0xF0);
    return answer;
  }

  @Test
  void aSpeedThatTheServerDoesNotConfirmIsNotUsed() throws IOException {
    try (Rig rig = open(false)) {
      SerialLink link = (SerialLink) rig.link();

      assertThat(link.setBaud(115_200)).isFalse();
      assertThat(link.support(115_200).reason()).contains("answers 57600");
      // A read that finds nothing asks the server, which must be back at the first speed.
      assertThat(link.read(1, System.nanoTime() + 50_000_000)).isEmpty();
      link.write(Bytes.hex("0A 0D 00 0D 0A"));
      assertThat(link.read(5, System.nanoTime() + 20_000_000_000L))
          .extracting(Arrival::value)
          .containsExactly(0x0A, 0x0D, 0x00, 0x0D, 0x0A);
    }
  }

  @Test
  void aServerThatInsistsOnTextIsRefused() {
    assertThatThrownBy(() -> open(true))
        .isInstanceOf(RigFailure.class)
        .hasMessageContaining("refuses Telnet's binary mode");
  }
}
