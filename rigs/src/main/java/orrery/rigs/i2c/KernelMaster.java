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
import java.util.function.IntSupplier;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.host.DiozeroSetup;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.I2cLink.Ack;
import orrery.rigs.rig.I2cLink.Beat;
import orrery.rigs.rig.RigFailure;

/** {@code /dev/i2c-N}. Linux cannot pause inside a transaction, nor say which byte was refused. */
final class KernelMaster implements I2cMaster {
  private final Map<I2cAddress, I2CDevice> devices = new HashMap<>();
  private final I2CDeviceFactoryInterface factory;
  private final int bus;
  private final Clock clock;
  private final KernelErrors errors;
  private boolean smbusOnly;

  KernelMaster(I2CDeviceFactoryInterface factory, int bus, I2cAddress first, Clock clock) {
    this.factory = factory;
    this.bus = bus;
    this.clock = clock;
    this.errors = KernelErrors.ofBus(bus);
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
    int value = bytes.get(0);
    return beat(
        address,
        since,
        value,
        () -> {
          if (smbusOnly) {
            device.writeByte((byte) value);
          } else {
            device.writeBytes((byte) value);
          }
          return value;
        });
  }

  @Override
  public List<Beat> read(I2cAddress address, int count, Duration betweenBytes, long since) {
    I2CDevice device = device(address);
    byte[] data = new byte[1];
    return beat(
        address,
        since,
        0,
        () -> {
          if (smbusOnly) {
            return device.readByte() & 0xFF;
          }
          if (device.readBytes(data) != 1) {
            throw new RigFailure("I²C bus %s gave no byte from %s.".formatted(bus, address));
          }
          return data[0] & 0xFF;
        });
  }

  private List<Beat> beat(I2cAddress address, long since, int ifRefused, IntSupplier transfer) {
    long gapNanos = clock.nanos() - since;
    try {
      int value = transfer.getAsInt();
      return List.of(new Beat(value, Ack.ACK, true, gapNanos, clock.nanos()));
    } catch (UnsupportedOperationException e) {
      throw fault(KernelErrors.NOT_SUPPORTED, address, e);
    } catch (RuntimeIOException e) {
      if (-e.getError() == KernelErrors.NOT_SUPPORTED && !smbusOnly) {
        // Nothing has reached the wire, where SMBus's byte commands look just the same.
        smbusOnly = true;
        return beat(address, since, ifRefused, transfer);
      }
      requireRefusal(e, address);
      return List.of(new Beat(ifRefused, Ack.NO_ANSWER, true, gapNanos, clock.nanos()));
    }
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
      if (-e.getError() == KernelErrors.NOT_SUPPORTED) {
        return answersRead(address);
      }
      requireRefusal(e, address);
      return false;
    }
  }

  @Override
  public long ended() {
    return clock.nanos();
  }

  private boolean answersRead(I2cAddress address) {
    return read(address, 1, Duration.ZERO, 0).get(0).ack() == Ack.ACK;
  }

  private void requireRefusal(RuntimeIOException e, I2cAddress address) {
    if (!errors.isRefusal(-e.getError())) {
      throw fault(-e.getError(), address, e);
    }
  }

  private RigFailure fault(int errno, I2cAddress address, RuntimeException cause) {
    return new RigFailure(
        "I²C bus %s %s at %s. Nothing was sent again. %s"
            .formatted(bus, KernelErrors.event(errno), address, KernelErrors.advice(errno)),
        cause);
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
