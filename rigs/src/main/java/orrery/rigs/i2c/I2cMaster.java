package orrery.rigs.i2c;

import java.time.Duration;
import java.util.List;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.rig.I2cLink.Beat;

/** Carries out one transaction at once. The pauses between transactions are the caller's. */
interface I2cMaster extends AutoCloseable {
  /** Whether a transaction may hold more than one byte. */
  boolean pausesInsideTransactions();

  /** Writes; the first beat reports its gap from {@code since}, the end of the last transaction. */
  List<Beat> write(I2cAddress address, Bytes bytes, Duration betweenBytes, long since);

  List<Beat> read(I2cAddress address, int count, Duration betweenBytes, long since);

  boolean probe(I2cAddress address);

  /** When the transaction that has just returned left the bus idle; never a moment before that. */
  long ended();

  @Override
  void close();
}
