package orrery.rigs.camera.source;

import orrery.fixtures.protocol.Bytes;

/** JPEG files that keep coming. Only the newest is kept. */
public interface JpegFeed extends AutoCloseable {
  /**
   * One of them.
   *
   * @param number counts every file, whether or not it was taken
   * @param arrival when its last byte came, on the rig's clock
   */
  record Jpeg(long number, long arrival, Bytes file) {}

  /** The newest file, once there is one with a higher number. Throws RigFailure if none comes. */
  Jpeg after(long number);

  @Override
  void close();
}
