package orrery.suites.guard;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;

/**
 * What is believed of a unit's speed.
 *
 * @param likely where the manual puts it, likeliest first; none if the manual does not say
 * @param shown whether it is known to be at one of those. If not, it may be at any speed
 * @param awaited the last speed command, until the unit has been heard after it
 * @param landings where each speed command has been seen to lead on this unit
 * @param beneath what it goes back to at power-off, while the override jumper rules
 */
public record SpeedBelief(
    List<Integer> likely,
    boolean shown,
    Optional<Landing> awaited,
    Map<Token.Call, Landing> landings,
    Optional<SpeedBelief> beneath) {
  /**
   * One change of speed.
   *
   * @param readings where the manual says that it leads
   * @param to where the unit was next heard, or 0 until then
   */
  public record Landing(Token.Call command, List<Integer> readings, int from, int to) {
    /** Whether the manual says where it leads, and it led elsewhere. */
    public boolean missed() {
      return !readings.isEmpty() && readings.stream().noneMatch(baud -> Uart.agree(baud, to));
    }

    public boolean moved() {
      return !Uart.agree(from, to);
    }
  }

  static SpeedBelief guess(int baud) {
    return new SpeedBelief(List.of(baud), false, Optional.empty(), Map.of(), Optional.empty());
  }

  /** Whether the unit is known to listen at this speed and no other. */
  public boolean isShownAt(int baud) {
    return shown && likely.stream().allMatch(each -> Uart.agree(each, baud));
  }

  /** Whether the unit has yet to be heard since its speed came into question. */
  public boolean needsProof() {
    return !shown || awaited.isPresent();
  }

  /** The speed commands that did not lead where the manual says. */
  public List<Landing> misses() {
    return landings.values().stream().filter(Landing::missed).toList();
  }

  SpeedBelief doubted() {
    return new SpeedBelief(likely, false, awaited, landings, beneath);
  }

  /** Takes the manual's word for where the unit is. */
  SpeedBelief trusted() {
    return new SpeedBelief(likely, !likely.isEmpty(), awaited, landings, beneath);
  }

  SpeedBelief assumed(int baud) {
    return new SpeedBelief(List.of(baud), true, Optional.empty(), landings, beneath);
  }

  /** Replaces a rough figure for the unit's speed, also where it is the end of a change. */
  SpeedBelief refined(int baud) {
    Map<Token.Call, Landing> seen = new LinkedHashMap<>(landings);
    seen.replaceAll(
        (command, landing) ->
            likely.contains(landing.to())
                ? new Landing(command, landing.readings(), landing.from(), baud)
                : landing);
    return new SpeedBelief(List.of(baud), true, Optional.empty(), seen, beneath);
  }

  SpeedBelief after(Token.Call command, int hostBaud, Profile profile) {
    List<Integer> readings = SpeedCodes.readings(command, profile);
    Optional<Landing> seen = Optional.ofNullable(landings.get(command)).filter(l -> !l.missed());
    return new SpeedBelief(
        seen.map(landing -> List.of(landing.to())).orElse(readings),
        seen.isPresent(),
        Optional.of(new Landing(command, readings, hostBaud, 0)),
        landings,
        Optional.empty());
  }

  SpeedBelief heardAt(int hostBaud) {
    int baud =
        likely.stream().filter(each -> Uart.agree(each, hostBaud)).findFirst().orElse(hostBaud);
    Map<Token.Call, Landing> seen = landings;
    if (awaited.isPresent()) {
      Landing sent = awaited.get();
      seen = new LinkedHashMap<>(landings);
      seen.put(sent.command(), new Landing(sent.command(), sent.readings(), sent.from(), baud));
    }
    return new SpeedBelief(List.of(baud), true, Optional.empty(), seen, beneath);
  }

  SpeedBelief restarted(boolean overridden, int factory) {
    SpeedBelief stored = beneath.orElse(this);
    return overridden
        ? new SpeedBelief(List.of(factory), false, Optional.empty(), landings, Optional.of(stored))
        : new SpeedBelief(
            stored.likely, !stored.needsProof(), Optional.empty(), landings, Optional.empty());
  }
}
