package orrery.rigs.serial;

import java.io.IOException;
import java.net.Socket;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.net.telnet.InvalidTelnetOptionException;
import org.apache.commons.net.telnet.SimpleOptionHandler;
import org.apache.commons.net.telnet.SuppressGAOptionHandler;
import org.apache.commons.net.telnet.TelnetClient;
import org.apache.commons.net.telnet.TelnetNotificationHandler;
import org.apache.commons.net.telnet.TelnetOption;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.protocol.Bytes;

/** A binary Telnet session with the option that controls a serial port (RFC 2217). */
final class ComPortOption {
  static final int SIGNATURE = 0;
  static final int BAUD_RATE = 1;
  static final int DATA_SIZE = 2;
  static final int PARITY = 3;
  static final int STOP_SIZE = 4;
  static final int CONTROL = 5;

  private static final int OPTION = 44;
  private static final int SERVER_CODES = 100;

  /** What the server said to a command, and when the host had it. */
  record Answer(Bytes value, long nanos) {}

  private final Map<Integer, Answer> answers = new ConcurrentHashMap<>();
  private final Client telnet = new Client();
  private volatile boolean refusesBinary;

  /** Offers the options. Nothing comes of it until something reads {@link #streams}. */
  ComPortOption(ServerConnection server) {
    try {
      telnet.setReaderThread(false);
      telnet.addOptionHandler(new SimpleOptionHandler(TelnetOption.BINARY, true, true, true, true));
      telnet.addOptionHandler(new SuppressGAOptionHandler(false, false, true, true));
      telnet.addOptionHandler(new Handler());
      telnet.registerNotifHandler(this::noteRefusal);
      telnet.adopt(server.socket());
    } catch (IOException | InvalidTelnetOptionException e) {
      throw server.turnedAway();
    }
  }

  RemoteChannel.Streams streams() {
    return new RemoteChannel.Streams(telnet.getInputStream(), telnet.getOutputStream());
  }

  /** Whether the server takes commands. */
  boolean isAgreed() {
    synchronized (telnet) {
      return telnet.getLocalOptionState(OPTION);
    }
  }

  /** Whether the server insists on text. Small ones pass every byte, and never speak of it. */
  boolean refusesBinary() {
    return refusesBinary;
  }

  private void noteRefusal(int negotiation, int option) {
    if (option == TelnetOption.BINARY
        && (negotiation == TelnetNotificationHandler.RECEIVED_DONT
            || negotiation == TelnetNotificationHandler.RECEIVED_WONT)) {
      refusesBinary = true;
    }
  }

  /** Sends a command, and forgets the last answer to it; false if the connection has gone. */
  boolean send(int command, Bytes value) {
    answers.remove(command);
    try {
      synchronized (telnet) {
        telnet.sendSubnegotiation(
            IntStream.concat(IntStream.of(OPTION, command), value.stream()).toArray());
      }
      return true;
    } catch (IOException dropped) {
      return false;
    }
  }

  Optional<Answer> answer(int command) {
    return Optional.ofNullable(answers.get(command));
  }

  private final class Handler extends SimpleOptionHandler {
    Handler() {
      super(OPTION, true, false, true, true);
    }

    @Override
    public int @Nullable [] answerSubnegotiation(int[] data, int length) {
      if (length >= 2 && data[1] >= SERVER_CODES) {
        Bytes value = Bytes.of(Arrays.copyOfRange(data, 2, length));
        answers.put(data[1] - SERVER_CODES, new Answer(value, System.nanoTime()));
      }
      return null;
    }
  }

  private static final class Client extends TelnetClient {
    void adopt(Socket connected) throws IOException {
      _socket_ = connected;
      _connectAction_();
    }
  }
}
