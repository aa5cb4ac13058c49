package orrery.rigs.served;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import orrery.fixtures.emulator.EepromContents;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;

/** An emulated unit's non-volatile memory, kept from one run to the next. */
final class StateFile {
  private static final int FORMAT = 1;

  private final Profile profile;
  private final WholeFile file;
  private EepromContents memory;

  /** Reads the file if there is one. Throws {@link BadInput} if it is not this model's state. */
  StateFile(Path path, Profile profile) {
    this.profile = profile;
    file = new WholeFile(path);
    memory = Files.exists(path) ? parse(UserText.read(path)) : EepromContents.FACTORY;
  }

  EepromContents memory() {
    return memory;
  }

  /** Saves the memory if it has changed. */
  void keep(EepromContents now) {
    if (!now.equals(memory)) {
      memory = now;
      save();
    }
  }

  void save() {
    StringBuilder text = new StringBuilder("# The memory of a module in orrery emulate.\n");
    text.append("format: " + FORMAT + "\nmodel: " + profile.id() + "\n");
    text.append(
        "writes: " + memory.writes() + "\ncells:" + (memory.cells().isEmpty() ? " {}\n" : "\n"));
    memory.cells().forEach((name, bytes) -> text.append("  \"" + name + "\": \"" + bytes + "\"\n"));
    file.set(text.toString());
  }

  private EepromContents parse(UserText source) {
    if (source.text().isBlank()) {
      return EepromContents.FACTORY;
    }
    YamlField top =
        YamlField.parse(source).format(FORMAT).only("format", "model", "writes", "cells");
    String model = top.get("model").text();
    if (!model.isEmpty() && !Spelling.keyword(model).equals(profile.id())) {
      top.get("model")
          .problem(
              "This is the memory of a %s, not of a %s. Name another file."
                  .formatted(model, profile.id()));
    }
    int writes = top.get("writes").integer(0, Integer.MAX_VALUE);
    Map<String, Bytes> cells = new HashMap<>();
    top.get("cells")
        .entries()
        .forEach((name, cell) -> cell.as(Bytes::hex).ifPresent(bytes -> cells.put(name, bytes)));
    top.finish();
    return new EepromContents(cells, writes);
  }
}
