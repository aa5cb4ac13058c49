package orrery.rigs.serial;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import orrery.fixtures.model.Profile;
import orrery.rigs.host.PortLock;
import orrery.rigs.host.RealClock;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Senses;
import orrery.rigs.rig.SpeedSupport;
import orrery.rigs.rig.Wiring;

/** A bare serial cable: replies are its one sense, and the host's speed its one control. */
public final class SerialRig {
  /** A channel that has been asked for its first speed, with its names in {@link Wiring}. */
  private record Opened(SerialChannel channel, SpeedSupport speed, String place, String device) {}

  private final String name;
  private final int baud;
  private final Optional<Profile> model;
  private final Clock clock = new RealClock();

  private SerialRig(String name, int baud, Optional<Profile> model) {
    this.name = name;
    this.baud = baud;
    this.model = model;
  }

  /**
   * Claims and opens a device, {@code rfc2217://HOST:PORT} or {@code socket://HOST:PORT}, 8N1 with
   * no flow control, or throws a {@link RigFailure} that says why not.
   */
  public static Rig open(String name, int baud) {
    return open(name, baud, Optional.empty());
  }

  /**
   * As {@link #open(String, int)}, and the wiring says which of a model's speeds the port lacks.
   */
  public static Rig open(String name, int baud, Optional<Profile> model) {
    SerialRig rig = new SerialRig(name, baud, model);
    return RemoteAddress.parse(name).map(rig::remote).orElseGet(rig::local);
  }

  private Rig local() {
    SerialPorts.load();
    SerialDevice device = SerialDevice.named(name);
    return claimed(
        device.real(),
        () -> {
          LocalChannel channel = new LocalChannel(device, baud, clock);
          Optional<String> lasting = channel.lastingName();
          return new Opened(
              channel,
              channel.readBack(baud),
              lasting.orElse(device.lasting()),
              lasting.orElse(device.real()));
        });
  }

  private Rig remote(RemoteAddress address) {
    return claimed(
        address.server(),
        () -> {
          ServerConnection server = new ServerConnection(address);
          RemoteChannel channel =
              address.rfc2217() ? new Rfc2217Channel(server) : new RawChannel(server, baud);
          return new Opened(channel, channel.begin(baud), address.toString(), server.peer());
        });
  }

  private Rig claimed(String device, Supplier<Opened> opener) {
    PortLock claim = PortLock.take(device);
    try {
      Opened opened = opener.get();
      PortLink link = new PortLink(name, opened.channel(), baud, opened.speed(), clock);
      Runnable release =
          () -> {
            try (claim) {
              link.close();
            }
          };
      try {
        return new Rig(wiring(opened, link), clock, link, Senses.NONE, Controls.NONE, release);
      } catch (RuntimeException e) {
        link.close();
        throw e;
      }
    } catch (RuntimeException e) {
      claim.close();
      throw e;
    }
  }

  private Wiring wiring(Opened opened, PortLink link) {
    if (opened.speed().isLacking()) {
      throw new RigFailure(
          "%s cannot run at %s baud: %s. Use another adapter, or another speed."
              .formatted(name, baud, opened.speed().reason()));
    }
    String missing = model.map(each -> AdapterSummary.missingSpeeds(link, each)).orElse("");
    return new Wiring(
        "serial",
        opened.place(),
        opened.device(),
        opened.channel().describe() + (missing.isEmpty() ? "" : "; " + missing),
        true,
        true,
        Optional.empty(),
        OptionalInt.empty(),
        false,
        List.of("--port", name));
  }
}
