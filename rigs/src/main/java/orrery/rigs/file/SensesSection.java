package orrery.rigs.file;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.rigs.camera.Camera;
import orrery.rigs.rig.BacklightSense;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.Senses;

/** The {@code senses} of a rig file. */
final class SensesSection {
  private static final String PERSON = "person";
  private static final String CAMERA = "camera";
  private static final int MOST_GPOS = 255;
  private final Map<Integer, OnOffProbe> gpos = new TreeMap<>();
  private final Set<Integer> gposByEye = new TreeSet<>();
  private final YamlField backlight;
  private final Optional<OnOffProbe> backlightProbe;
  private final Optional<ScreenSpec> screen;

  SensesSection(YamlField field, RigTerms terms, Optional<Profile> model) {
    RigTerms.noneEmpty(field.only("gpo", "backlight", "screen"));
    readGpos(field.get("gpo"), terms, model);
    screen = ScreenSpec.read(field.get("screen"), terms);
    boolean camera = field.get("screen").isMapping() && field.get("screen").get(CAMERA).isPresent();
    backlight = field.get("backlight");
    if (RigTerms.is(backlight, CAMERA) && !camera) {
      backlight.problem("there is no camera. Set one up under \"screen\".");
    }
    backlightProbe =
        !backlight.isPresent() || RigTerms.is(backlight, PERSON) || RigTerms.is(backlight, CAMERA)
            ? Optional.empty()
            : OnOffProbe.read(backlight, terms, List.of(PERSON, CAMERA));
  }

  private void readGpos(YamlField field, RigTerms terms, Optional<Profile> model) {
    if (RigTerms.is(field, PERSON)) {
      IntStream.rangeClosed(1, MOST_GPOS).forEach(gposByEye::add);
    } else if (field.isMapping()) {
      field.entries().forEach((number, gpo) -> readGpo(number, gpo, terms, model));
    } else if (field.isPresent()) {
      RigTerms.refuse(field, "a GPO sense", List.of(PERSON), "or a sense for each GPO's number");
    }
    if (!gpos.isEmpty() && !gposByEye.isEmpty()) {
      field.problem("a person and an instrument cannot share the GPOs. Give them all to one.");
    }
  }

  private void readGpo(String key, YamlField gpo, RigTerms terms, Optional<Profile> model) {
    int number = Quantities.tryInteger(key).orElse(0);
    if (number < 1 || number > MOST_GPOS) {
      gpo.problem("\"" + key + "\" is not a GPO's number. Write it like 1: {gpio: 5}.");
      return;
    }
    model
        .filter(each -> number > each.gpos())
        .ifPresent(each -> gpo.problem("the " + each.name() + " has no GPO " + number + "."));
    if (RigTerms.is(gpo, PERSON)) {
      gposByEye.add(number);
    } else {
      OnOffProbe.read(gpo, terms, List.of(PERSON)).ifPresent(probe -> gpos.put(number, probe));
    }
  }

  Senses fit(RigResources fitting, Profile profile) {
    Glass glass = profile.glass();
    Optional<BacklightSense> light =
        backlightProbe
            .map(probe -> probe.fit(fitting))
            .map(on -> () -> Optional.of(on.getAsBoolean()));
    Optional<ScreenSense> sight = screen.map(spec -> spec.fit(fitting, profile));
    if (RigTerms.is(backlight, PERSON)) {
      light = Optional.of(fitting.person().backlight(glass));
    }
    if (sight.orElse(null) instanceof Camera camera
        && (!backlight.isPresent() || RigTerms.is(backlight, CAMERA))) {
      light = Optional.of(camera.backlight());
    }
    return new Senses(gpo(fitting, glass), light, sight);
  }

  private Optional<GpoSense> gpo(RigResources fitting, Glass glass) {
    if (!gposByEye.isEmpty()) {
      return Optional.of(fitting.person().gpo(gposByEye::contains, glass));
    }
    Map<Integer, BooleanSupplier> wired = new HashMap<>();
    gpos.forEach((number, probe) -> wired.put(number, probe.fit(fitting)));
    GpoSense sense =
        number -> Optional.ofNullable(wired.get(number)).map(BooleanSupplier::getAsBoolean);
    return wired.isEmpty() ? Optional.empty() : Optional.of(sense);
  }
}
