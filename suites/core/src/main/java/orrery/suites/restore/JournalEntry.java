package orrery.suites.restore;

import static orrery.fixtures.output.YamlText.quoted;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Token;
import orrery.rigs.rig.Wiring;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.unit.UnitIdentity;

/**
 * A unit as it was, and the restorable commands that may since have reached it.
 *
 * @param settings what to put back
 * @param sent each of those commands
 * @param last the newest of them, which a kill may have cut short
 * @param owner the process that is still looking after the unit, or empty
 */
record JournalEntry(
    Origin origin, UnitIdentity identity, Settings settings, Bytes sent, Last last, String owner) {
  private static final int FORMAT = 1;

  /**
   * Where the unit was, and what it was taken for.
   *
   * @param profile its {@link Profile#reference}, which the first release did not keep
   * @param label its id on a line, or empty
   */
  record Origin(String place, String device, String model, String profile, String label) {
    Origin(Wiring wiring, Profile profile, String label) {
      this(wiring.place(), wiring.device(), profile.id(), profile.reference(), label);
    }

    /** Whether the unit was tested under this profile. */
    boolean used(Profile other) {
      return profile.isEmpty() ? model.equals(other.id()) : profile.equals(other.reference());
    }

    /** The profile that it was tested under, unless that can no longer be read. */
    Optional<Profile> load() {
      try {
        // A profile may have come from a pipe, and reading one would wait for ever.
        return Profiles.named(profile.isEmpty() ? model : profile)
            .or(
                () ->
                    Optional.of(profile)
                        .filter(path -> Files.isRegularFile(Path.of(path)))
                        .map(Profiles::load));
      } catch (BadInput | InvalidPathException unreadable) {
        return Optional.empty();
      }
    }
  }

  /**
   * What a unit stores besides its mark.
   *
   * @param baud 0 on I²C
   * @param serialReplies whether its replies go to the serial line
   */
  record Settings(int baud, I2cAddress address, boolean serialReplies, int lock) {
    Settings at(int speed) {
      return new Settings(speed, address, serialReplies, lock);
    }

    Settings withSerialReplies(boolean serial) {
      return new Settings(baud, address, serial, lock);
    }
  }

  /**
   * The newest stored command.
   *
   * @param baud the speed at which it was sent; 0 on I²C, and in an entry of the first release
   * @param speedCommand the command if it changes the speed, and else no bytes
   */
  record Last(int baud, Bytes speedCommand) {
    static final Last UNKNOWN = new Last(0, Bytes.EMPTY);
  }

  static JournalEntry parse(UserText text) {
    YamlField root = YamlField.parse(text).format(FORMAT);
    String place = root.get("place").text();
    JournalEntry entry =
        new JournalEntry(
            new Origin(
                place,
                root.get("device").text(""),
                root.get("model").text(),
                root.get("profile").text(""),
                root.get("label").text("")),
            new UnitIdentity(
                hex(root.get("type").required()),
                hex(root.get("version").required()),
                hex(root.get("mark").required())),
            new Settings(
                root.get("baud").integer(0, Integer.MAX_VALUE),
                I2cAddress.ofEightBit(root.get("address").integer(0, 0xFF)),
                root.get("serial-replies").required().flag(true),
                root.get("lock").integer(0, 0xFF)),
            hex(root.get("may-have-sent").required()),
            new Last(
                root.get("last-sent-at").integer(0, Integer.MAX_VALUE, 0),
                hex(root.get("last-speed-command"))),
            root.get("owner").text(""));
    root.finish();
    return entry;
  }

  String toYaml() {
    return String.join(
        "\n",
        "# A unit as it was before Orrery changed it. \"orrery recover\" puts it back.",
        "format: " + FORMAT,
        "place: " + quoted(origin.place()),
        "device: " + quoted(origin.device()),
        "model: " + quoted(origin.model()),
        "profile: " + quoted(origin.profile()),
        "label: " + quoted(origin.label()),
        "type: " + quoted(identity.type()),
        "version: " + quoted(identity.version()),
        "mark: " + quoted(identity.mark()) + " # its serial number or customer data",
        "baud: " + settings.baud(),
        "address: 0x" + Bytes.of(settings.address().eightBit()),
        "serial-replies: " + settings.serialReplies(),
        "lock: 0x" + Bytes.of(settings.lock()),
        "may-have-sent: " + quoted(sent),
        "last-sent-at: " + last.baud(),
        "last-speed-command: " + quoted(last.speedCommand()),
        "owner: " + quoted(owner),
        "");
  }

  /** The commands that may have been sent. */
  List<Token.Call> calls(Profile profile) {
    return HazardAnalysis.of(sent, profile).calls();
  }

  private static Bytes hex(YamlField field) {
    return field.as(Bytes::hex).orElse(Bytes.EMPTY);
  }
}
