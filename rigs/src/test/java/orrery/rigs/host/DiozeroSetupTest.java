package orrery.rigs.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.diozero.util.LibraryLoader;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiozeroSetupTest {
  // An ELF header's class (1 for 32 bits, 2 for 64) and machine.
  @ParameterizedTest
  @CsvSource({"arm, 1, 40", "aarch32, 1, 40", "aarch64, 2, 183", "amd64, 2, 62"})
  void theLibraryIsChosenByTheJvmAndNotByTheKernel(String architecture, int width, int machine)
      throws IOException {
    String name =
        "/lib/%s/lib%s.so"
            .formatted(DiozeroSetup.libraryFolder(architecture), DiozeroSetup.LIBRARY);
    try (InputStream library = LibraryLoader.class.getResourceAsStream(name)) {
      byte[] header = library.readNBytes(20);
      assertThat(new int[] {header[4], header[18] & 0xFF}).containsExactly(width, machine);
    }
  }
}
