package orrery.suites.font;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.emulated.EmulatedRig;

class FontLearningTest {
  @Test
  void learnedProfileKeepsWhatTheUsersProfileSays(@TempDir Path folder) throws IOException {
    Path own = Files.createDirectory(folder.resolve("line #2")).resolve("Jo's lk204.yaml");
    Files.writeString(own, "extends: lcd2041\ntype: 0x09");
    Profile sister = Profiles.load(own.toString());

    String text = FontLearning.learn(EmulatedRig.of(sister).serial(), sister);

    Profile learned =
        Profiles.load(Files.writeString(folder.resolve("font.yaml"), text).toString());
    assertThat(learned.type()).isEqualTo(0x09);
    assertThat(learned.glyphs()).hasSize(222);
  }
}
