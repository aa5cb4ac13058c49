package orrery.rigs.camera;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.rigs.pty.PtyModule;

/**
 * An emulator on a pseudo-terminal, whose glass is seen only by running a capture command. The
 * command fetches a fresh photograph from this process, over the loopback interface.
 */
public final class CameraBench implements AutoCloseable {
  private final Path bash = OutsidePrograms.program("bash");
  private final PtyModule module;
  private final Photographer photographer;
  private final ServerSocket shutter;

  public CameraBench(Emulator unit, long seed) throws IOException {
    OutsidePrograms.linux();
    Scene scene = new Scene(unit.profile().glass(), seed);
    scene.pixels = 4;
    photographer = new Photographer(scene);
    shutter = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
    module = PtyModule.serve(unit);
    Thread thread = new Thread(this::serve, "photographer");
    thread.setDaemon(true);
    thread.start();
  }

  /** Writes a rig file for this bench into a folder. */
  public Path rigFile(Path folder, String model) throws IOException {
    return Files.writeString(
        folder.resolve("bench.yaml"),
        """
        format: 1
        link: {serial: %s}
        unit: {model: %s}
        senses:
          screen:
            camera:
              command: [%s, -c, 'cat < /dev/tcp/127.0.0.1/%s > "$0"', "{file}"]
              timeout: 60s
              settle: 10ms
              blink: 900ms
              overlay: overlay.png
        """
            .formatted(module.path(), model, bash, shutter.getLocalPort()));
  }

  private void serve() {
    while (!shutter.isClosed()) {
      try (Socket client = shutter.accept()) {
        // On a loaded machine the emulator's thread can lag behind the wire, as no module does.
        module.settle(Duration.ofSeconds(5));
        client.getOutputStream().write(module.ask(Pose::of).takenBy(photographer));
      } catch (IOException closed) {
        return;
      }
    }
  }

  @Override
  public void close() throws IOException {
    shutter.close();
    module.close();
  }
}
