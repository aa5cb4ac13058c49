package orrery.rigs.camera.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.camera.Photographer;
import orrery.rigs.camera.image.PictureFile;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.host.RealClock;
import orrery.rigs.rig.RigFailure;

class StreamProgramTest {
  @TempDir Path folder;

  private StreamProgram start(Duration timeout, String program, String... arguments) {
    List<String> words = new ArrayList<>(List.of(OutsidePrograms.program(program).toString()));
    words.addAll(List.of(arguments));
    return new StreamProgram(new OutsideCommand(words, folder, timeout), new RealClock());
  }

  private static byte[] jpeg() {
    return Photographer.jpeg(new BufferedImage(24, 16, BufferedImage.TYPE_3BYTE_BGR), 0.8f);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mjpeg", "mpjpeg"})
  void takesFramesFromFfmpegAndEndsIt(String format) throws Exception {
    String arguments =
        "-nostdin -loglevel error -re -f lavfi -i testsrc=size=160x120:rate=30 -q:v 3 -flush_packets 1 -f %s -";
    Set<ProcessHandle> others = ProcessHandle.current().children().collect(Collectors.toSet());
    ProcessHandle ffmpeg;
    try (StreamProgram stream =
        start(Duration.ofSeconds(60), "ffmpeg", arguments.formatted(format).split(" "))) {
      JpegFeed.Jpeg first = stream.after(0);
      JpegFeed.Jpeg later = stream.after(first.number() + 2);
      assertThat(later.file()).isNotEqualTo(first.file());
      assertThat(PictureFile.decode(later.file().toArray()).width()).isEqualTo(160);
      ffmpeg =
          ProcessHandle.current()
              .children()
              .filter(p -> !others.contains(p))
              .findAny()
              .orElseThrow();
    }
    assertThat(ffmpeg.onExit().get(60, TimeUnit.SECONDS).isAlive()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "echo busy >&2; exit 3    | 60000 | before it had printed a JPEG frame. It said: busy",
        "cat frame.jpg            | 60000 | ended",
        "echo text; exec sleep 60 | 200   | printed no JPEG frame within"
      })
  void streamThatEndsOrIsSilentIsRigFault(String script, int timeout, String cause)
      throws IOException {
    Files.write(folder.resolve("frame.jpg"), jpeg());
    try (StreamProgram stream = start(Duration.ofMillis(timeout), "sh", "-c", script)) {
      assertThatThrownBy(() -> stream.after(1))
          .isInstanceOf(RigFailure.class)
          .hasMessageContaining(cause);
    }
  }

  @Test
  void splitsPastThumbnailsAndFramesThatWereCutOff() throws IOException {
    Bytes plain = Bytes.copyOf(jpeg());
    byte[] whole = plain.toArray();
    Bytes withThumbnail =
        Bytes.of(0xFF, 0xD8, 0xFF, 0xE1, (whole.length + 2) >> 8, (whole.length + 2) & 0xFF)
            .plus(plain)
            .plus(Bytes.copyOf(Arrays.copyOfRange(whole, 2, whole.length)));
    Bytes cutOff = Bytes.copyOf(Arrays.copyOf(whole, whole.length - 3));
    Bytes stream = Bytes.join(List.of(withThumbnail, Bytes.text("--boundary"), cutOff, plain));
    JpegSplitter splitter = new JpegSplitter(new ByteArrayInputStream(stream.toArray()));

    assertThat(splitter.next()).isEqualTo(withThumbnail.toArray());
    assertThat(splitter.next()).isEqualTo(whole);
    assertThatThrownBy(splitter::next).isInstanceOf(EOFException.class);
  }

  @Test
  void decodesWebcamFrameWithoutHuffmanTables() throws IOException {
    String file = new String(jpeg(), StandardCharsets.ISO_8859_1);
    String bare = file.substring(0, file.indexOf("ÿÄ")) + file.substring(file.lastIndexOf("ÿÚ"));

    assertThat(PictureFile.decode(bare.getBytes(StandardCharsets.ISO_8859_1)).width())
        .isEqualTo(24);
  }
}
