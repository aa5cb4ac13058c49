package orrery.rigs.i2c;

import com.diozero.api.DeviceBusyException;
import com.diozero.api.I2CConstants.AddressSize;
import com.diozero.api.I2CException;
import com.diozero.internal.provider.builtin.DefaultDeviceFactory;
import com.diozero.internal.spi.InternalI2CDeviceInterface;
import java.lang.reflect.Proxy;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.shim.VirtualBench;
import orrery.rigs.shim.WiredBench;

/** A diozero device factory whose I²C bus is an emulated bench, on virtual time. */
final class EmulatedDeviceFactory extends DefaultDeviceFactory {
  /** An address that a kernel driver holds. */
  static final I2cAddress DRIVEN = new I2cAddress(0x68);

  private final VirtualBench bench;
  private final boolean emptyWrites;

  EmulatedDeviceFactory(VirtualBench bench, boolean emptyWrites) {
    this.bench = bench;
    this.emptyWrites = emptyWrites;
  }

  /** A proxy, so that any of the many SMBus calls, which send a register byte first, fails. */
  @Override
  public InternalI2CDeviceInterface createI2CDevice(
      String key, int controller, int address, AddressSize size) {
    if (address == DRIVEN.sevenBit()) {
      throw new DeviceBusyException(key);
    }
    return (InternalI2CDeviceInterface)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {InternalI2CDeviceInterface.class},
            (device, method, arguments) ->
                switch (method.getName()) {
                  case "getKey" -> key;
                  case "isOpen" -> true;
                  case "close" -> null;
                  case "writeBytes" -> transfer(address, false, (byte[]) arguments[0]);
                  case "readBytes" -> transfer(address, true, (byte[]) arguments[0]);
                  case "writeQuick" -> quick(address);
                  default -> throw new AssertionError("The link called " + method.getName());
                });
  }

  private int quick(int address) {
    if (!emptyWrites) {
      throw new UnsupportedOperationException();
    }
    return transfer(address, false, new byte[0]);
  }

  private int transfer(int address, boolean read, byte[] data) {
    WiredBench.Transfer done = bench.wired().transfer(address, read, data, bench.nanos());
    bench.sleepUntil(done.end());
    if (done.result() < 0) {
      throw new I2CException(done.result());
    }
    return done.result();
  }
}
