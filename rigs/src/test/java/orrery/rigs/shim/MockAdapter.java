package orrery.rigs.shim;

import java.io.IOException;
import java.nio.file.Path;

/**
 * Makes a pseudo-terminal behave as a real adapter's driver does, for a child process in which
 * jSerialComm runs unmodified. The far end sees the speed that would be on the wire.
 *
 * <pre>
 * MockAdapter.CP2102.between(Cli.process("run", "--port", module.path()), module.path()).start()
 * </pre>
 */
public record MockAdapter(String kind, int timerMillis) {
  /** It takes the nearest of a fixed list of speeds, and says so when asked. */
  public static final MockAdapter CP2102 = new MockAdapter("cp2102", 0);

  /** It divides 115,200 by a whole number, and repeats the speed that was asked for. */
  public static final MockAdapter UART_16550 = new MockAdapter("16550", 0);

  /** It holds replies until the next tick of a free-running timer, or until 62 bytes wait. */
  public static MockAdapter ftdi(int timerMillis) {
    return new MockAdapter("ftdi", timerMillis);
  }

  /** Puts this adapter between a process that has not been started and a pseudo-terminal. */
  public ProcessBuilder between(ProcessBuilder process, Path pty) throws IOException {
    Preload.add(process, Preload.library("adapter.c"));
    String entry = pty.toRealPath() + " " + kind + " " + timerMillis + " ";
    process.environment().merge("ORRERY_MOCK_ADAPTERS", entry, String::concat);
    return process;
  }
}
