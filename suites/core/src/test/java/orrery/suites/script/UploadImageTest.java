package orrery.suites.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.bench.Case;

class UploadImageTest {
  @TempDir Path folder;

  @Test
  void theManualsSampleFontIsAnUploadImage() throws IOException {
    String sample = "FFFF0507686A 000F05 001403 001704 7F04818007 C43E10 0220B107";
    assertThat(upload("font", "hij.bin", sample).get(0).sends().toString()).startsWith("FE 24 02");
  }

  @ParameterizedTest
  @CsvSource({
    "font, small.MGF, 536D616C6C 0D0A 35 0D0A 37, only describes a font",
    "font, arial.ttf, 00010000 000F0080, starts with FF FF",
    "font, blank.bin, FFFFFFFFFFFFFFFF, ends inside the list",
    "font, cut.bin, FFFF0507686A 000F05 001403 001704 7F04818007 C43E, character 0x69",
    "font, backwards.bin, FFFF05076A68, no characters",
    "bitmap, logo.bmp, 424D3E000000, picture file"
  })
  void anyOtherFileIsRefusedWithTheCause(String kind, String name, String hex, String cause) {
    assertThatThrownBy(() -> upload(kind, name, hex))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("t.hil:2: \"" + name + "\" is not an upload image", cause);
  }

  private List<Case> upload(String kind, String name, String hex) throws IOException {
    Files.write(folder.resolve(name), Bytes.hex(hex).toArray());
    String script = "case a\nupload " + kind + " 2 file \"" + name + "\"\nexpect silence";
    return Scripts.read(
        new UserText(folder.resolve("t.hil").toString(), script), Profiles.load("glk12232"));
  }
}
