package orrery.suites.identify;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import orrery.fixtures.model.ModuleType;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.serial.AdapterSummary;

/**
 * What an unknown unit turned out to be.
 *
 * @param adapter what the port is, and which of the model's speeds it lacks
 * @param baud its speed, or 0 on I²C
 */
public record Identification(
    String place, String adapter, int baud, Optional<I2cAddress> address, UnitAnswers answers) {
  /** Of a unit that has just given these answers, where the rig's link now is. */
  static Identification on(Rig rig, Optional<I2cAddress> address, UnitAnswers answers) {
    String adapter = rig.wiring().adapter();
    if (!(rig.link() instanceof SerialLink link)) {
      return new Identification(rig.wiring().place(), "", 0, address, answers);
    }
    String missing =
        answers
            .profile()
            .or(() -> SisterProfile.of(answers).map(SisterProfile::relative))
            .map(model -> AdapterSummary.missingSpeeds(link, model))
            .orElse("");
    return new Identification(
        rig.wiring().place(),
        adapter.contains(missing) ? adapter : adapter + "; " + missing,
        link.baud(),
        address,
        answers);
  }

  /** The built-in model of its type, of which it may be a later generation. */
  public Optional<Profile> profile() {
    return answers.profile();
  }

  /** Whether it has a built-in model's type, but answers as that model's successor does. */
  public boolean isLaterGeneration() {
    return profile().filter(answers::isLaterThan).isPresent();
  }

  /** Whether it is this model, built in or from a profile file, as far as its answers tell. */
  public boolean is(Profile named) {
    boolean twin =
        answers.profilesOfItsType().stream().anyMatch(each -> each.id().equals(named.id()))
            && !profile().orElseThrow().id().equals(named.id());
    return answers.isOfType(named) && !answers.isLaterThan(named) && !twin;
  }

  /** One sentence. */
  public String summary() {
    String where = address.map(each -> "address " + each).orElse(baud + " baud");
    return "The unit answers as "
        + (isLaterGeneration() ? "a later generation of " : "")
        + profile()
            .map(Profile::id)
            .or(() -> answers.listed().map(ModuleType::toString))
            .orElse("an unknown model")
        + " at "
        + where
        + ".";
  }

  /** A line for each fact, and then what to do about it. */
  public String describe() {
    List<String> lines = new ArrayList<>();
    lines.add("place    " + place);
    if (!adapter.isEmpty()) {
      lines.add("adapter  " + adapter);
    }
    lines.add(address.map(each -> "address  " + each).orElse("speed    " + baud + " baud"));
    lines.add("type     " + hex(answers.type()));
    lines.add("version  " + answers.version().map(Identification::hex).orElse("not asked"));
    if (answers.markLength() > 0) {
      boolean serial = answers.markLength() == UnitAnswers.SERIAL_NUMBER_BYTES;
      lines.add((serial ? "serial   " : "data     ") + answers.mark().orElseThrow());
    }
    lines.add("model    " + model());
    lines.addAll(advice());
    return String.join("\n", lines);
  }

  private String model() {
    if (isLaterGeneration()) {
      return profile().orElseThrow().name() + ", a later generation (no profile)";
    }
    return profile()
        .map(each -> each.id() + " (" + each.manual() + ")")
        .or(() -> answers.listed().map(each -> each + " (no profile)"))
        .orElse("unknown");
  }

  private List<String> advice() {
    if (answers.type().isEmpty()) {
      return List.of(
          "It acknowledges, but gives no reply over I²C: only the LCD2041 can, and only once told to. Give --model.");
    }
    Optional<SisterProfile> sister = SisterProfile.of(answers);
    if (profile().isEmpty()) {
      return sister
          .map(each -> offer("No profile has this type.", each))
          .orElse(
              List.of(
                  "No profile has this type. Name the nearest model, or a profile file, with --model."));
    }
    Profile profile = profile().orElseThrow();
    if (isLaterGeneration()) {
      String later =
          "It answers as later units of this name do, whose commands differ from those in the %s. As %s it gets only the cases that store nothing."
              .formatted(profile.manual(), profile.id());
      return sister
          .filter(each -> !answers.isLaterThan(each.relative()) && answers.markLength() > 0)
          .map(each -> offer(later, each))
          .orElse(List.of(later));
    }
    return answers.profilesOfItsType().stream()
        .filter(twin -> answers.markLength() == 0 && !twin.id().equals(profile.id()))
        .map(twin -> twin + " has the same type, but would have answered the customer data query.")
        .toList();
  }

  private static List<String> offer(String why, SisterProfile sister) {
    String file = sister.model().name().toLowerCase(Locale.ROOT) + ".yaml";
    List<String> lines = new ArrayList<>(List.of(why));
    lines.add(
        "To test it as its nearest relative, save these lines as %s and give --model %s:"
            .formatted(file, file));
    lines.add("");
    sister.lines().forEach(line -> lines.add("  " + line));
    lines.add("");
    lines.add(
        "The size is read from the model's name. Add \"gpos\" and \"keys\" from its own manual.");
    return lines;
  }

  private static String hex(Bytes bytes) {
    return bytes.isEmpty() ? "no answer" : "0x" + bytes;
  }
}
