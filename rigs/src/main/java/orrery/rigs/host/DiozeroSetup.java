package orrery.rigs.host;

import com.diozero.util.LibraryLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import orrery.rigs.rig.RigFailure;

/** Makes diozero fit for a test rig. Nothing loads it before a rig asks for a line or a bus. */
public final class DiozeroSetup {
  private DiozeroSetup() {}

  /** Opens something through diozero, with its log and its silent second tries turned off. */
  public static <T> T open(Supplier<T> opener) {
    String system = System.getProperty("os.name", "");
    if (!system.equals("Linux")) {
      throw new RigFailure(
          "I²C and GPIO lines need Linux, and this is "
              + system
              + ". Use a serial link, with commands or a person for the senses and controls.");
    }
    System.setProperty("tinylog.level@com.diozero", "off");
    // This counts tries, not retries: 0 would send nothing.
    System.setProperty("diozero.i2c.retryCount", "1");
    try {
      // This only logs a failure, which then shows at the first native call.
      LibraryLoader.loadSystemUtils();
      return opener.get();
    } catch (LinkageError e) {
      throw new RigFailure(
          "diozero's native library did not load. It is built for x86-64 and ARM, and unpacks itself into the temporary folder: check that this is writable and not mounted noexec.",
          e);
    }
  }

  /**
   * Says why a device did not open. diozero's own error code cannot tell: printing the first
   * failure overwrites it.
   *
   * @param ifAbsent what to do if there is no such device
   * @param group the group that usually owns it
   */
  public static RigFailure cannotOpen(Path device, String ifAbsent, String group) {
    if (!Files.exists(device)) {
      return new RigFailure(device + " does not exist. " + ifAbsent);
    }
    return new RigFailure(
        Files.isWritable(device)
            ? device + " does not open. The kernel's log may say why."
            : "You may not use %s. Join the group \"%s\" and log in again."
                .formatted(device, group));
  }
}
