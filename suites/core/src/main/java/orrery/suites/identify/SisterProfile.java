package orrery.suites.identify;

import static orrery.suites.identify.UnitAnswers.SERIAL_NUMBER_BYTES;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.ModuleType;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.suites.unit.LaterGeneration;
import orrery.suites.unit.UnitProof;

/** The few lines of profile that test a model of the type tables as its nearest relative. */
record SisterProfile(ModuleType model, Profile relative) {
  // A coordinate is one byte.
  private static final int MOST_DOTS = 256;

  /** Empty if no built-in model is like it, or its size is not known. */
  static Optional<SisterProfile> of(UnitAnswers answers) {
    return answers
        .listed()
        .filter(model -> model.width() > 0 && model.width() <= MOST_DOTS)
        .flatMap(model -> nearest(model, answers).map(each -> new SisterProfile(model, each)));
  }

  // Generations differ in their speed codes, and the length of the mark tells them apart.
  private static Optional<Profile> nearest(ModuleType model, UnitAnswers answers) {
    int mark = answers.markLength();
    int generation = mark == LaterGeneration.MARK_LENGTH || mark == SERIAL_NUMBER_BYTES ? mark : 0;
    return Profiles.all().stream()
        .filter(each -> each.glass().graphic() == (model.kind() == ModuleType.Kind.GRAPHIC))
        .min(
            Comparator.comparing(
                    (Profile each) -> UnitProof.replyLength(each, UnitProof.MARK) != generation)
                .thenComparing(
                    each -> isFluorescent(each) != (model.kind() == ModuleType.Kind.VFD)));
  }

  private static boolean isFluorescent(Profile profile) {
    return profile.glass().look() == Glass.Look.FLUORESCENT;
  }

  List<String> lines() {
    return List.of(
        "extends: " + relative.id(),
        "name: " + model.name(),
        "type: 0x%02X".formatted(model.type()),
        "glass: {" + size() + look() + "}");
  }

  private String size() {
    String cells = "columns: %s, rows: %s";
    if (model.kind() != ModuleType.Kind.GRAPHIC) {
      return cells.formatted(model.width(), model.height());
    }
    Glass like = relative.glass();
    return "width: %s, height: %s, ".formatted(model.width(), model.height())
        + cells.formatted(model.width() / like.cellWidth(), model.height() / like.cellHeight());
  }

  private String look() {
    return model.kind() == ModuleType.Kind.VFD && !isFluorescent(relative)
        ? ", look: fluorescent"
        : "";
  }
}
