package orrery.suites.restore;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.reports.record.UnitFinding;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.guard.LockBelief;
import orrery.suites.guard.UnitBelief;
import orrery.suites.link.Permit;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitContact;
import orrery.suites.unit.UnitIdentity;
import orrery.suites.unit.UnitProof;

/** Puts back a unit that an earlier run left changed, on this port or on another. */
public final class Recovery {
  private final UnitAccess unit;
  private final UnitLink link;
  private final Journal journal;
  private final List<String> notices = new ArrayList<>();
  private final List<UnitFinding> findings = new ArrayList<>();
  private boolean waitsForAnother;

  /**
   * Who asks.
   *
   * @param label the unit's id on a line, or empty
   * @param sought whether a person ran {@code recover}, and so expects the unit to be changed
   * @param unlock whether that person says that it is locked
   * @param vouched the entry that a person says is this unit's
   * @param profileNamed whether that person named the profile's file, which may have moved
   */
  public record Request(
      String label, boolean sought, boolean unlock, Optional<Path> vouched, boolean profileNamed) {
    /** The start of a run or of an attempt. */
    public static Request beforeTesting(String label) {
      return new Request(label, false, false, Optional.empty(), false);
    }
  }

  public Recovery(UnitAccess unit, Journal journal) {
    this.unit = unit;
    this.link = unit.link();
    this.journal = journal;
  }

  /** For a run with no model named: a unit that was left locked could not be identified. */
  public static List<UnitFinding> beforeIdentifying(
      Rig rig, Path home, String label, Consumer<String> progress) {
    Journal journal = new Journal(home, rig.wiring());
    Optional<Profile> model = journalledModel(journal, label);
    if (model.isEmpty()) {
      return List.of();
    }
    Recovery recovery = new Recovery(UnitAccess.of(rig, model.get(), progress), journal);
    recovery.link.relax(true);
    recovery.run(Request.beforeTesting(label));
    return recovery.findings();
  }

  /** The profile of the newest entry that this port or this id has. */
  static Optional<Profile> journalledModel(Journal journal, String label) {
    return Candidate.all(journal, label, Optional.empty()).stream()
        .filter(Candidate::isTied)
        .findFirst()
        .map(Candidate::profile);
  }

  /** What a user should know that says nothing about this unit. */
  public List<String> notices() {
    return List.copyOf(notices);
  }

  /** What was put back, and what the unit did wrongly meanwhile. */
  public List<UnitFinding> findings() {
    return List.copyOf(findings);
  }

  /** Whether an entry of this port is about another unit. */
  boolean waitsForAnother() {
    return waitsForAnother;
  }

  /**
   * Restores the unit on the rig if an entry is about it. Entries about other units keep waiting.
   *
   * @return whether it was restored
   * @throws RigFailure if it cannot be told from another unit, or cannot be restored
   */
  public boolean run(Request request) {
    List<Candidate> all = Candidate.all(journal, request.label(), request.vouched());
    notices.addAll(journal.unreadable());
    List<Candidate> candidates = all.stream().filter(each -> each.mayBe(link.profile())).toList();
    List<Candidate> restored = List.of();
    if (!candidates.isEmpty() && link.rig().wiring().replies()) {
      Permit before = link.guard().permit();
      link.guard().permit(Permit.restoring(call -> {}));
      restored = meet(candidates, request);
      link.guard().permit(before);
    }
    for (Candidate each : all) {
      if (each.tie() == UnitMatch.Tie.PORT && !restored.contains(each)) {
        waitsForAnother = true;
        notices.add(
            "Another unit was left changed on this port, and this one was not given its values. Connect that unit and run orrery recover; its values are in "
                + each.file()
                + (each.entry().last().speedCommand().isEmpty() || !request.sought()
                    ? ""
                    : "\nIf this is that unit, the port only comes near its speed and garbles its answers. "
                        + UnitLost.byHand(link.profile())));
      }
    }
    return !restored.isEmpty();
  }

  private List<Candidate> meet(List<Candidate> candidates, Request request) {
    int given = link.baud();
    I2cAddress address = link.address();
    UnitBelief fresh = link.belief();
    Optional<Bytes> first = firstAnswer(candidates, request);
    boolean answered = first.equals(Optional.of(Bytes.of(link.profile().type())));
    // A divisor can come so near that a lone query gets through, so a search says where it is.
    boolean here =
        answered
            && !(candidates.get(0).isTied()
                && !candidates.get(0).entry().last().speedCommand().isEmpty());
    Reconnection.State state = here ? Reconnection.State.AS_IT_WAS : reach(candidates, request);
    Optional<UnitProof> proof =
        here
            ? first.map(type -> UnitProof.of(link, unit.contact(), type))
            : state != Reconnection.State.LOST && link.canAsk() ? unit.prove() : Optional.empty();
    if (state == Reconnection.State.LOST || (link.canAsk() && proof.isEmpty())) {
      if (candidates.get(0).isTied()) {
        throw new UnitLost(
            "A run on %s was cut short, and the unit that it had changed does not answer. The journal is kept. Check the cable and the power, then run orrery recover."
                .formatted(candidates.get(0).entry().origin().place()),
            link,
            false);
      }
      link.baud(given);
      link.address(address);
      link.guard().believe(belief -> fresh);
      return List.of();
    }
    if (state == Reconnection.State.UNLOCKED) {
      notices.add("The unit was silent, so its data lock was lifted in order to ask who it is.");
    }
    UnitMatch.Found found =
        new UnitMatch.Found(
            proof.map(UnitProof::identity).orElse(UnitIdentity.UNKNOWN),
            state == Reconnection.State.OVERRIDDEN
                ? OptionalInt.empty()
                : OptionalInt.of(link.baud()),
            state != Reconnection.State.AS_IT_WAS,
            request.sought(),
            link.rig().wiring().lock());
    List<Candidate> same = same(candidates, found);
    for (Candidate each : same) {
      if (!request.profileNamed() && !each.entry().origin().used(link.profile())) {
        throw new OtherProfile(each);
      }
      restore(each, proof);
    }
    if (same.isEmpty()) {
      // No entry excuses this unit, and the greeting will not see its first answers again.
      if (!request.sought() && proof.isPresent()) {
        first
            .filter(answer -> state == Reconnection.State.AS_IT_WAS && link.baud() == given)
            .flatMap(answer -> UnitProof.badFirstAnswer(answer, proof.get().identity().type()))
            .ifPresent(findings::add);
        proof.get().lostAnswer().ifPresent(findings::add);
      }
      link.address(address);
      link.guard().believe(belief -> belief.withLock(fresh.lock()));
    }
    return same;
  }

  /** Makes contact. Empty if the unit was not asked as a greeting would ask it. */
  private Optional<Bytes> firstAnswer(List<Candidate> candidates, Request request) {
    if (link.controls().isOverridden()) {
      return Optional.empty();
    }
    Optional<Bytes> answer = FirstContact.make(unit, FirstContact.entryToEnd(candidates));
    if (request.sought() || !link.canAsk() || link.belief().lock().maySilence()) {
      return Optional.empty();
    }
    unit.contact().discardUnread();
    return answer.or(() -> Optional.of(unit.contact().askType(UnitLink.AMPLE)));
  }

  private Reconnection.State reach(List<Candidate> candidates, Request request) {
    boolean sought = request.sought();
    boolean insist = request.unlock();
    Candidate likeliest = candidates.get(0);
    Reconnection first = new Reconnection(unit, likeliest.entry());
    if (link.controls().isOverridden()) {
      return first.atFactorySettings() ? Reconnection.State.OVERRIDDEN : Reconnection.State.LOST;
    }
    if (!likeliest.isTied() && !sought) {
      // Nothing but its answers could show that this is that unit, so it gets nothing but queries.
      boolean found =
          link.canAsk()
              && (link.serial().isPresent()
                  ? unit.search().atListedSpeeds(List.of(link.baud()))
                  : unit.contact().answers(UnitContact.BRIEF));
      return found ? Reconnection.State.AS_IT_WAS : Reconnection.State.LOST;
    }
    link.guard().believe(belief -> belief.withLock(LockBelief.UNKNOWN).routeInDoubt());
    // On a bus, an address that another port's entry names may be any device's.
    List<Candidate> tried =
        candidates.stream()
            .filter(each -> each.isTied() || (sought && link.serial().isPresent()))
            .limit(2)
            .toList();
    for (Candidate each : tried) {
      Reconnection.State state = new Reconnection(unit, each.entry(), insist).search();
      if (state != Reconnection.State.LOST) {
        return state;
      }
    }
    return likeliest.isTied() ? first.override() : Reconnection.State.LOST;
  }

  /** The entries that are about this unit, newest first, so that the oldest values go in last. */
  private List<Candidate> same(List<Candidate> candidates, UnitMatch.Found found) {
    List<Candidate> same = new ArrayList<>();
    for (Candidate each : candidates) {
      boolean named = !same.isEmpty() && same.get(0).tie().compareTo(UnitMatch.Tie.LABEL) <= 0;
      UnitMatch match =
          link.canAsk()
              ? UnitMatch.of(each.entry(), each.tie(), found, link.profile())
              : each.isTied() ? UnitMatch.SAME : UnitMatch.OTHER;
      if (match == UnitMatch.OTHER || (named && each.tie() != same.get(0).tie())) {
        continue;
      }
      if (same.isEmpty()
          ? match == UnitMatch.UNSURE
          : !same.get(0).entry().identity().mark().equals(each.entry().identity().mark())) {
        throw (same.isEmpty() ? each : same.get(0)).unsure();
      }
      if (same.isEmpty() || (each.isTied() && match == UnitMatch.SAME)) {
        same.add(each);
      }
    }
    return same;
  }

  private void restore(Candidate candidate, Optional<UnitProof> proof) {
    JournalEntry entry = candidate.entry();
    Restoration restoration = new Restoration(unit, entry);
    boolean later = proof.filter(UnitProof::later).isPresent();
    if (!later && proof.filter(each -> !each.mismatch().isEmpty()).isPresent()) {
      throw new RigFailure(
          proof.get().mismatch()
              + " So nothing was written to it. Its old values are in "
              + candidate.file());
    }
    link.guard().believe(belief -> belief.withLock(LockBelief.UNKNOWN));
    Restoration.Outcome outcome =
        later ? restoration.ofLaterGeneration() : restoration.run(true, entry.settings().lock());
    if (!outcome.left().isEmpty()) {
      throw new RigFailure(
          "Could not put back %s. The journal is kept in %s; orrery recover --forget sets it aside.\n%s"
              .formatted(
                  String.join("; ", outcome.left()),
                  candidate.file(),
                  UnitLost.byHand(link.profile())));
    }
    link.settle();
    journal.remove(candidate.file());
    link.guard().believe(belief -> belief.withLock(LockBelief.of(entry.settings().lock())));
    String settings =
        HazardAnalysis.of(entry.sent(), link.profile()).changes().stream()
            .map(setting -> Spelling.of(setting).replace('-', ' '))
            .collect(Collectors.joining(", "));
    findings.add(
        new UnitFinding(
            UnitFinding.Kind.EARLIER_ATTEMPT_RESTORED,
            "An earlier run on %s was cut short. The unit has its old values back: %s."
                .formatted(entry.origin().place(), settings)));
    outcome.workedRound().forEach(what -> findings.add(UnitKeeper.workedRound(what)));
  }
}
