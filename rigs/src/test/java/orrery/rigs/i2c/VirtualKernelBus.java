package orrery.rigs.i2c;

import java.util.concurrent.atomic.AtomicInteger;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.rig.Rig;
import orrery.rigs.shim.VirtualBench;

/** The kernel bus's real master, through diozero's Java side, on virtual time. */
public final class VirtualKernelBus {
  // Claims are machine-wide, so two test runs must not share a bus.
  private static final AtomicInteger BUSES =
      new AtomicInteger(10_000_000 + (int) (ProcessHandle.current().pid() % 100_000) * 10_000);

  public static Rig open(VirtualBench bench, I2cAddress address) {
    int bus = BUSES.getAndIncrement();
    EmulatedDeviceFactory factory = new EmulatedDeviceFactory(bench, true);
    return I2cRig.kernel(bus, address, bench, () -> new KernelMaster(factory, bus, address, bench));
  }
}
