package orrery.suites.restore;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;
import orrery.rigs.rig.RigFailure;
import orrery.suites.unit.UnitIdentity;

/** A session's own journal entry. It is on disk exactly while something is not yet put back. */
final class SessionEntry {
  private final Journal journal;
  private final Path file;
  private final JournalEntry.Origin origin;
  private final Set<Token.Call> standing = new LinkedHashSet<>();
  private final Set<Token.Call> unrestored = new LinkedHashSet<>();
  private final Set<Token.Call> atRisk = new LinkedHashSet<>();
  private UnitIdentity identity = UnitIdentity.UNKNOWN;
  private JournalEntry.Settings old;
  private JournalEntry.Last last = JournalEntry.Last.UNKNOWN;
  private Optional<JournalEntry> written = Optional.empty();
  private String owner = JournalOwner.SELF;

  SessionEntry(Journal journal, JournalEntry.Origin origin, JournalEntry.Settings old) {
    this.journal = journal;
    this.file = journal.newFile();
    this.origin = origin;
    this.old = old;
  }

  Path file() {
    return file;
  }

  UnitIdentity identity() {
    return identity;
  }

  JournalEntry.Settings old() {
    return old;
  }

  /** What the session itself has changed for as long as it lasts. */
  List<Token.Call> standing() {
    return List.copyOf(standing);
  }

  /** What the running case may have changed. */
  List<Token.Call> atRisk() {
    return List.copyOf(atRisk);
  }

  boolean isOpen() {
    return written.isPresent();
  }

  /** The unit as it came. */
  void describe(UnitIdentity known, JournalEntry.Settings settings) {
    identity = known;
    old = settings;
    write();
  }

  void addStanding(Token.Call call, JournalEntry.Last sent) {
    standing.add(call);
    noteLast(sent);
  }

  /** Adds a case's commands, or if the disk fails, throws with nothing added. */
  void add(List<Token.Call> calls, JournalEntry.Last sent) {
    List<Token.Call> before = atRisk();
    atRisk.addAll(calls);
    try {
      noteLast(sent);
    } catch (RigFailure unwritten) {
      atRisk.retainAll(before);
      throw unwritten;
    }
  }

  void noteLast(JournalEntry.Last sent) {
    last = sent;
    write();
  }

  /** The case is over, and its changes have been put back or else stay in the journal. */
  void endCase(boolean restored) {
    unrestored.addAll(restored ? Set.of() : atRisk);
    atRisk.clear();
    write();
  }

  /** The session is over, so whatever is left is any run's to put back. */
  void release(boolean standingRestored) {
    standing.removeIf(call -> standingRestored);
    owner = "";
    write();
  }

  /** An entry with only these of the commands. */
  JournalEntry with(List<Token.Call> calls, JournalEntry.Settings settings) {
    return new JournalEntry(
        origin,
        identity,
        settings,
        Bytes.join(calls.stream().map(Token.Call::bytes).toList()),
        last,
        owner);
  }

  private void write() {
    List<Token.Call> calls =
        Stream.of(standing, unrestored, atRisk).flatMap(Set::stream).distinct().toList();
    Optional<JournalEntry> next =
        calls.isEmpty() ? Optional.empty() : Optional.of(with(calls, old));
    if (!next.equals(written)) {
      next.ifPresentOrElse(entry -> journal.write(file, entry), () -> journal.remove(file));
      written = next;
    }
  }
}
