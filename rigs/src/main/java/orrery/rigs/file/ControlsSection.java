package orrery.rigs.file;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.rigs.file.ControlSpec.Role;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Switch;

/** The {@code controls} of a rig file. */
final class ControlsSection {
  private static final Role POWER =
      new Role(true, "Switch the unit's power on.", "Switch the unit's power off.");
  private static final Role OVERRIDE =
      new Role(false, "Fit the override jumper.", "Take the override jumper off.");
  private static final Role MEMORY_LOCK =
      new Role(false, "Set the memory jumper to LOCKED.", "Set the memory jumper to UNLOCKED.");
  private final Map<Character, ControlSpec> keys = new TreeMap<>();
  private final Optional<ControlSpec> power;
  private final Optional<ControlSpec> override;
  private final Optional<ControlSpec> memoryLock;
  private final boolean allKeysByHand;

  ControlsSection(YamlField field, RigTerms terms, Optional<Profile> model) {
    RigTerms.noneEmpty(field.only("power", "override", "memory-lock", "keys"));
    power = read(field.get("power"), terms);
    override = read(field.get("override"), terms);
    memoryLock = read(field.get("memory-lock"), terms);
    UnitSection.needs(field.get("override"), model, Trait.OVERRIDE_JUMPER, "override jumper");
    UnitSection.needs(field.get("memory-lock"), model, Trait.MEMORY_LOCK_JUMPER, "memory jumper");
    YamlField keypad = field.get("keys");
    allKeysByHand = RigTerms.is(keypad, "person");
    if (keypad.isPresent() && model.filter(each -> each.keys().isEmpty()).isPresent()) {
      keypad.problem("the " + model.get().name() + " has no keypad.");
    } else if (keypad.isMapping()) {
      keypad.entries().forEach((code, key) -> readKey(code, key, terms, model));
    } else if (keypad.isPresent() && !allKeysByHand) {
      RigTerms.refuse(keypad, "a keypad", List.of("person"), "or a control for each key's letter");
    }
  }

  private static Optional<ControlSpec> read(YamlField field, RigTerms terms) {
    return field.isPresent() ? ControlSpec.read(field, terms) : Optional.empty();
  }

  private void readKey(String code, YamlField key, RigTerms terms, Optional<Profile> model) {
    String known = model.map(Profile::keys).orElse("");
    String letter = known.contains(code) ? code : code.toUpperCase(Locale.ROOT);
    Optional<ControlSpec> control = ControlSpec.read(key, terms);
    if (letter.length() != 1 || (model.isPresent() && !known.contains(letter))) {
      key.problem(
          "\"%s\" is not a key. Name it by the letter that it sends%s."
              .formatted(code, known.isEmpty() ? "" : ", one of " + known));
    } else {
      control.ifPresent(each -> keys.put(letter.charAt(0), each));
    }
  }

  /**
   * Puts all that is wired at rest, and offers what this model has; all of it, if it is unknown.
   */
  Controls fit(RigResources fitting, Optional<Profile> profile) {
    // A unit reads its jumpers as it starts, so power comes last in opening and in closing alike.
    RigResources supply = fitting.nested();
    Optional<Switch> overrideSwitch = override.map(each -> each.fit(fitting, OVERRIDE));
    Optional<Switch> lockSwitch = memoryLock.map(each -> each.fit(fitting, MEMORY_LOCK));
    String codes = profile.map(Profile::keys).orElse("");
    Map<Character, ControlSpec> wired = new TreeMap<>(keys);
    if (allKeysByHand) {
      codes.chars().forEach(code -> wired.put((char) code, ControlSpec.byHand()));
    }
    Map<Character, Switch> keySwitches = new TreeMap<>();
    wired.forEach((code, key) -> keySwitches.put(code, key.fit(fitting, key(code))));
    keySwitches.keySet().removeIf(code -> codes.indexOf(code) < 0);
    return new Controls(
        power.map(each -> each.fit(supply, POWER)),
        overrideSwitch.filter(each -> mayHave(profile, Trait.OVERRIDE_JUMPER)),
        lockSwitch.filter(each -> mayHave(profile, Trait.MEMORY_LOCK_JUMPER)),
        Collections.unmodifiableMap(keySwitches),
        Optional.empty());
  }

  boolean canOverride(Profile profile) {
    return power.isPresent() && override.isPresent() && profile.has(Trait.OVERRIDE_JUMPER);
  }

  private static Role key(char code) {
    return new Role(false, "Press key " + code + " and hold it.", "Let go of key " + code + ".");
  }

  private static boolean mayHave(Optional<Profile> profile, Trait trait) {
    return profile.map(each -> each.has(trait)).orElse(true);
  }
}
