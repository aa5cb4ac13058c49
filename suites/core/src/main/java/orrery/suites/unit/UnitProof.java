package orrery.suites.unit;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import orrery.fixtures.model.ModuleType;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.reports.record.UnitFinding;
import orrery.suites.bench.SafeBytes;
import orrery.suites.link.UnitLink;

/**
 * Whether a unit answers every query as its profile predicts, the length of each reply included.
 * The maker kept type bytes across generations whose commands differ, so the type alone shows
 * little. It sends queries only.
 *
 * @param replies all the bytes that each query got, by its opcode; none for one that was not asked
 * @param mismatch how the unit differs and what it seems to be, or empty
 * @param proven false if it differs, even in a way that the manual leaves open
 * @param later whether it answers as the model's {@link LaterGeneration} does
 * @param slipped whether it spoiled an answer that it gave rightly when asked again
 */
public record UnitProof(
    UnitIdentity identity,
    Map<Integer, Bytes> replies,
    String mismatch,
    boolean proven,
    boolean later,
    boolean slipped) {
  /** The opcode that asks for the version, on every model that has one. */
  public static final int VERSION = 0x36;

  /** The opcode that asks for the serial number or the customer data. */
  public static final int MARK = 0x35;

  private static final int TYPE = SafeBytes.PROBE.get(1);
  private static final Duration QUIET = Duration.ofMillis(30);
  private static final Duration GRACE = Duration.ofSeconds(1);

  /** Checks a unit that has just given this answer to the type query. */
  public static UnitProof of(UnitLink link, UnitContact contact, Bytes type) {
    link.guard().believe(belief -> belief.heardAt(link.baud()).inStep());
    contact.expect(new UnitIdentity(type, Bytes.EMPTY, Bytes.EMPTY));
    Map<Integer, Bytes> replies = new HashMap<>();
    boolean smooth = askInTurn(link, type, replies);
    if (!smooth) {
      link.note("the replies are not as the profile says; asking each query by itself");
      for (int opcode : List.of(VERSION, MARK, TYPE)) {
        replies.put(opcode, askAlone(link, contact, opcode));
      }
      contact.resynchronise();
    }
    UnitProof proof = judge(link.profile(), type, replies, smooth);
    contact.expect(proof.identity());
    return proof;
  }

  /** The finding for a unit that gave its type only when it was asked again. */
  public static Optional<UnitFinding> badFirstAnswer(Bytes first, Bytes type) {
    return Optional.of(
            new UnitFinding(
                UnitFinding.Kind.BAD_FIRST_ANSWER,
                "The unit's first answer to the type query was %s, so it was asked again. It may have been starting, or in the middle of a command."
                    .formatted(first.isEmpty() ? "missing" : first)))
        .filter(finding -> !first.equals(type));
  }

  /** The finding for a unit that slipped. */
  public Optional<UnitFinding> lostAnswer() {
    return Optional.of(
            new UnitFinding(
                UnitFinding.Kind.LOST_ANSWER,
                "The unit lost or spoiled an answer to its first queries, and gave it when asked again."))
        .filter(finding -> slipped);
  }

  /** The built-in model that answers as this unit did, if there is one with its type. */
  public Optional<Profile> model() {
    int length = replies.getOrDefault(MARK, Bytes.EMPTY).size();
    return Profiles.all().stream()
        .filter(model -> model.type() == identity.type().get(0))
        .min(
            Comparator.comparing(
                model ->
                    (replyLength(model, MARK) == LaterGeneration.MARK_LENGTH)
                        != (length == LaterGeneration.MARK_LENGTH)));
  }

  /** True if all was as predicted. A reply that is too long spoils the closing ones. */
  private static boolean askInTurn(UnitLink link, Bytes type, Map<Integer, Bytes> replies) {
    for (int opcode : List.of(VERSION, MARK)) {
      int length = replyLength(link.profile(), opcode);
      if (length > 0 || link.serial().isPresent()) {
        link.send(query(opcode));
        replies.put(opcode, length == 0 ? Bytes.EMPTY : link.receive(length, GRACE).bytes());
        if (replies.getOrDefault(opcode, Bytes.EMPTY).size() < length) {
          return false;
        }
      }
    }
    Bytes version = replies.getOrDefault(VERSION, Bytes.EMPTY);
    Bytes expected = type.plus(version).plus(type);
    link.send(
        SafeBytes.PROBE
            .plus(version.isEmpty() ? Bytes.EMPTY : query(VERSION))
            .plus(SafeBytes.PROBE));
    Bytes heard = link.receive(expected.size(), GRACE).bytes();
    link.caughtUp();
    return heard.plus(link.drain(version.isEmpty() ? QUIET : Duration.ZERO)).equals(expected);
  }

  private static Bytes askAlone(UnitLink link, UnitContact contact, int opcode) {
    int length = replyLength(link.profile(), opcode);
    Bytes heard = Bytes.EMPTY;
    for (int tries = 0;
        tries < (length > 0 ? 2 : 1) && (tries == 0 || heard.size() != length);
        tries++) {
      contact.flush();
      link.send(query(opcode));
      heard =
          link.i2c().isPresent()
              ? link.receive(length, GRACE).bytes()
              : link.receive(1, UnitLink.AMPLE).bytes().plus(link.drain(UnitContact.BRIEF));
    }
    return heard;
  }

  private static UnitProof judge(
      Profile profile, Bytes type, Map<Integer, Bytes> replies, boolean smooth) {
    Bytes version = replies.getOrDefault(VERSION, Bytes.EMPTY);
    Bytes mark = replies.getOrDefault(MARK, Bytes.EMPTY);
    boolean later =
        mark.size() == LaterGeneration.MARK_LENGTH && replyLength(profile, MARK) != mark.size();
    List<String> differences = new ArrayList<>();
    // The type has been heard once already, so only too many bytes show anything.
    int typeLength = replies.getOrDefault(TYPE, type).size();
    boolean longType = typeLength > type.size();
    if (longType) {
      differences.add(difference(profile, TYPE, typeLength, type.size()));
    }
    boolean exact = type.get(0) == profile.type() && !longType;
    for (int opcode : List.of(VERSION, MARK)) {
      int heard = replies.getOrDefault(opcode, Bytes.EMPTY).size();
      int length = replyLength(profile, opcode);
      exact &= heard == length;
      // What a model makes of a query that its manual lacks is open, short of a later one's reply.
      if (heard != length && (length > 0 || (opcode == MARK && later))) {
        differences.add(difference(profile, opcode, heard, length));
      }
    }
    String mismatch = "";
    if (type.get(0) != profile.type()) {
      String built = models(model -> model.type() == type.get(0));
      String others =
          built.isEmpty() ? ModuleType.of(type.get(0)).map(ModuleType::toString).orElse("") : built;
      mismatch =
          "The unit answers type %s%s, but %s is type %s."
              .formatted(
                  type,
                  others.isEmpty() ? "" : " (" + others + ")",
                  profile.id(),
                  Bytes.of(profile.type()));
    } else if (!differences.isEmpty()) {
      String twins =
          models(
              model ->
                  model.type() == profile.type()
                      && !longType
                      && replyLength(model, MARK) == mark.size()
                      && replyLength(model, VERSION) == version.size());
      mismatch =
          "The unit has the type of %s, but %s. %s"
              .formatted(
                  profile.id(), String.join(", and ", differences), seems(profile, twins, later));
    }
    boolean predicted = replyLength(profile, VERSION) + replyLength(profile, MARK) > 0;
    return new UnitProof(
        new UnitIdentity(
            type,
            version.size() == replyLength(profile, VERSION) ? version : Bytes.EMPTY,
            mark.size() == replyLength(profile, MARK) || later ? mark : Bytes.EMPTY),
        Map.copyOf(replies),
        mismatch,
        exact,
        later,
        exact && predicted && !smooth);
  }

  private static String seems(Profile profile, String twins, boolean later) {
    if (!twins.isEmpty()) {
      return "It answers queries as " + twins + " does.";
    }
    return later
        ? "It seems to be a later generation of the %s, whose speed codes and stored commands are not those of the %s."
            .formatted(profile.name(), profile.manual())
        : "It is faulty, or a kind of unit that Orrery does not know.";
  }

  private static String difference(Profile profile, int opcode, int heard, int length) {
    String query =
        profile
            .commands()
            .withOpcode(opcode)
            .map(command -> command.name() + " (" + query(opcode) + ")")
            .orElse(query(opcode).toString());
    if (heard == 0) {
      return "it does not answer " + query;
    }
    return "the reply to %s has %s %s %s"
        .formatted(
            query,
            heard,
            heard == 1 ? "byte" : "bytes",
            heard < length ? "of " + length : "where the manual has " + length);
  }

  private static String models(Predicate<Profile> which) {
    return Profiles.all().stream()
        .filter(which)
        .map(Profile::id)
        .collect(Collectors.joining(" or "));
  }

  /** How many bytes the profile gives the reply to a query: 0 if it has no such query. */
  public static int replyLength(Profile profile, int opcode) {
    return profile.commands().withOpcode(opcode).map(Command::reply).orElse(0);
  }

  private static Bytes query(int opcode) {
    return Bytes.of(Command.PREFIX, opcode);
  }
}
