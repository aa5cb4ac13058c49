package orrery.rigs.host;

import com.diozero.util.LibraryLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import orrery.rigs.rig.RigFailure;

/** Makes diozero fit for a test rig. Nothing loads it before a rig asks for a line or a bus. */
public final class DiozeroSetup {
  static final String LIBRARY = "diozero-system-utils";

  private DiozeroSetup() {}

  /** Throws a {@link RigFailure} on any other system. */
  public static void requireLinux() {
    String system = System.getProperty("os.name", "");
    if (!system.equals("Linux")) {
      throw new RigFailure(
          "I²C and GPIO lines need Linux, and this is "
              + system
              + ". Use a serial link, with commands or a person for the senses and controls.");
    }
  }

  /** Opens something through diozero, with its log and its silent second tries turned off. */
  public static <T> T open(Supplier<T> opener) {
    requireLinux();
    System.setProperty("tinylog.level@com.diozero", "off");
    // This counts tries, not retries: 0 would send nothing.
    System.setProperty("diozero.i2c.retryCount", "1");
    try {
      // This only logs a failure, which then shows at the first native call.
      LibraryLoader.loadLibrary(
          LibraryLoader.class, LIBRARY, libraryFolder(System.getProperty("os.arch", "")));
      return opener.get();
    } catch (LinkageError e) {
      throw new RigFailure(
          "diozero's native library did not load. It is built for x86-64 and ARM, and unpacks itself into the temporary folder: check that this is writable and not mounted noexec.",
          e);
    }
  }

  /**
   * Where diozero's jar has the library for this JVM. diozero itself goes by the kernel, and 32-bit
   * Raspberry Pi OS may run on a 64-bit one. The ARMv6 library runs on every later processor.
   */
  static String libraryFolder(String architecture) {
    boolean arm32 = architecture.matches("arm(?!64).*|aarch32");
    return "linux-" + (arm32 ? "armv6" : architecture);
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
