package orrery.rigs.i2c;

import com.diozero.api.DeviceBusyException;
import com.diozero.api.I2CConstants.AddressSize;
import com.diozero.api.I2CDevice;
import com.diozero.api.RuntimeIOException;
import com.diozero.internal.provider.builtin.DefaultDeviceFactory;
import com.diozero.internal.spi.I2CDeviceFactoryInterface;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.host.DiozeroSetup;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.I2cLink.Ack;
import orrery.rigs.rig.I2cLink.Beat;
import orrery.rigs.rig.RigFailure;

/** {@code /dev/i2c-N}. Linux cannot pause inside a transaction, nor say which byte was refused. */
final class KernelMaster implements I2cMaster {
  // EIO, ENXIO and EREMOTEIO: adapters differ in which of them a missing acknowledgement is.
  private static final Set<Integer> REFUSED = Set.of(-5, -6, -121);
  private static final int NOT_SUPPORTED = -95;
  private final Map<I2cAddress, I2CDevice> devices = new HashMap<>();
  private final I2CDeviceFactoryInterface factory;
  private final int bus;
  private final Clock clock;

  KernelMaster(I2CDeviceFactoryInterface factory, int bus, I2cAddress first, Clock clock) {
    this.factory = factory;
    this.bus = bus;
    this.clock = clock;
    device(first);
  }

  static I2cMaster ofHost(int bus, I2cAddress first, Clock clock) {
    // It is never started: a bus needs none of the board's tables, which take half a second.
    return DiozeroSetup.open(() -> new KernelMaster(new DefaultDeviceFactory(), bus, first, clock));
  }

  @Override
  public boolean pausesInsideTransactions() {
    return false;
  }

  @Override
  public List<Beat> write(I2cAddress address, Bytes bytes, Duration betweenBytes, long since) {
    I2CDevice device = device(address);
    Ack ack = Ack.ACK;
    long gapNanos = clock.nanos() - since;
    try {
      device.writeBytes(bytes.toArray());
    } catch (RuntimeIOException e) {
      ack = refusal(e, address);
    }
    return List.of(new Beat(bytes.get(0), ack, true, gapNanos, clock.nanos()));
  }

  @Override
  public List<Beat> read(I2cAddress address, int count, long since) {
    I2CDevice device = device(address);
    byte[] data = new byte[count];
    long gapNanos = clock.nanos() - since;
    try {
      int got = device.readBytes(data);
      if (got != count) {
        throw new RigFailure(
            "I²C bus %s gave %s of the %s bytes asked of %s.".formatted(bus, got, count, address));
      }
    } catch (RuntimeIOException e) {
      return List.of(new Beat(0, refusal(e, address), true, gapNanos, clock.nanos()));
    }
    long end = clock.nanos();
    return IntStream.range(0, count)
        .mapToObj(i -> new Beat(data[i] & 0xFF, Ack.ACK, i == 0, i == 0 ? gapNanos : 0, end))
        .toList();
  }

  @Override
  public boolean probe(I2cAddress address) {
    Optional<I2CDevice> device = unlessDriverHolds(address);
    try {
      device.ifPresent(free -> free.writeQuick((byte) 0));
      return true;
    } catch (UnsupportedOperationException noEmptyWrites) {
      return answersRead(address);
    } catch (RuntimeIOException e) {
      return e.getError() == NOT_SUPPORTED ? answersRead(address) : refusal(e, address) == Ack.ACK;
    }
  }

  @Override
  public long ended() {
    return clock.nanos();
  }

  private boolean answersRead(I2cAddress address) {
    return read(address, 1, 0).get(0).ack() == Ack.ACK;
  }

  private Ack refusal(RuntimeIOException e, I2cAddress address) {
    if (REFUSED.contains(e.getError())) {
      return Ack.NO_ANSWER;
    }
    String cause =
        switch (e.getError()) {
          case -110 -> "timed out";
          case -11 -> "lost arbitration";
          default -> "failed with error " + -e.getError();
        };
    throw new RigFailure(
        "I²C bus %s %s at %s. Nothing was sent again. Check the pull-ups, and that nothing holds SDA or SCL low."
            .formatted(bus, cause, address),
        e);
  }

  private I2CDevice device(I2cAddress address) {
    return unlessDriverHolds(address)
        .orElseThrow(
            () ->
                new RigFailure(
                    "Address %s on I²C bus %s is in use by a kernel driver."
                        .formatted(address, bus)));
  }

  private Optional<I2CDevice> unlessDriverHolds(I2cAddress address) {
    try {
      return Optional.of(
          devices.computeIfAbsent(
              address,
              at ->
                  new I2CDevice(
                      factory, bus, at.sevenBit(), AddressSize.SIZE_7, ByteOrder.BIG_ENDIAN)));
    } catch (DeviceBusyException e) {
      return Optional.empty();
    } catch (RuntimeIOException e) {
      throw DiozeroSetup.cannotOpen(
          Path.of("/dev/i2c-" + bus),
          "Enable I²C and load the module i2c-dev; \"i2cdetect -l\" lists the buses.",
          "i2c");
    }
  }

  @Override
  public void close() {
    devices.values().forEach(I2CDevice::close);
    devices.clear();
  }
}
