package orrery.suites.script;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.protocol.Bytes;

/** Reads a font or a bitmap to upload, and refuses a file that a module could not use. */
final class UploadImage {
  static final int LARGEST = 0xFFFF;
  // GLK12232-25-SM Technical Manual 1.0, §7.4
  private static final Bytes PLACEHOLDER = Bytes.of(0xFF, 0xFF);
  private static final int HEADER = 6;
  private static final int ENTRY = 3;
  // The first bytes of BMP, PNG, GIF and JPEG files.
  private static final List<Bytes> PICTURES =
      List.of(Bytes.text("BM"), Bytes.hex("89 50 4E"), Bytes.text("GIF8"), Bytes.hex("FF D8 FF"));

  private UploadImage() {}

  /** The bytes of a file whose name counts from the script's folder. */
  static Bytes read(String script, String name, boolean font) {
    Bytes image;
    try (InputStream in = Files.newInputStream(Path.of(script).resolveSibling(name))) {
      image = Bytes.copyOf(in.readNBytes(LARGEST + 1));
    } catch (IOException | InvalidPathException e) {
      throw new BadInput(
          "The file \"" + name + "\" cannot be read. Its path counts from the script's folder.");
    }
    Optional<String> flaw = font ? fontFlaw(image) : bitmapFlaw(image);
    if (flaw.isEmpty()) {
      return image;
    }
    throw new BadInput(
        "\"%s\" is not an upload image: %s."
            .formatted(
                name,
                name.toLowerCase(Locale.ROOT).endsWith(".mgf")
                    ? "an .mgf file only describes a font, whose letters are bitmaps in the folder"
                        + " beside it. Give a file laid out as in the manual's §7.4"
                    : flaw.get()));
  }

  private static Optional<String> bitmapFlaw(Bytes image) {
    return PICTURES.stream()
        .filter(start -> image.slice(0, start.size()).equals(start))
        .findFirst()
        .map(start -> "it is a picture file, and a module takes packed dots (the manual's §5.1)");
  }

  private static Optional<String> fontFlaw(Bytes image) {
    if (image.size() < HEADER || !image.slice(0, 2).equals(PLACEHOLDER)) {
      return Optional.of(
          "a font starts with FF FF, its width and height, and its first and last code (the"
              + " manual's §7.4)");
    }
    int height = image.get(3);
    int first = image.get(4);
    int count = image.get(5) - first + 1;
    int glyphsAt = HEADER + count * ENTRY;
    if (height == 0 || count < 1) {
      return Optional.of("its header gives it no height, or no characters");
    }
    if (glyphsAt > image.size()) {
      return Optional.of("it ends inside the list of its " + count + " characters");
    }
    for (int i = 0; i < count; i++) {
      int entry = HEADER + i * ENTRY;
      int offset = image.get(entry) << 8 | image.get(entry + 1);
      int length = (image.get(entry + 2) * height + 7) / 8;
      if (length > 0 && (offset < glyphsAt || offset + length > image.size())) {
        return Optional.of(
            "the dots of character 0x" + Bytes.of(first + i) + " lie outside the file's data");
      }
    }
    return Optional.empty();
  }
}
