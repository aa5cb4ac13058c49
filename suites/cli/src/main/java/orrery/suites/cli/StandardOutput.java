package orrery.suites.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;

/** Standard output, which unlike {@code System.out} remembers that a disk refused it. */
final class StandardOutput extends OutputStream {
  private final FileOutputStream out = new FileOutputStream(FileDescriptor.out);
  private volatile Optional<IOException> refusal = Optional.empty();

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) {
    try {
      out.write(bytes, from, length);
    } catch (IOException e) {
      refusal = Optional.of(e);
    }
  }

  /** Why output was lost. A pipe whose reader has seen enough, as {@code head} does, lost none. */
  Optional<IOException> loss() {
    return refusal.filter(refused -> isSeekable());
  }

  private boolean isSeekable() {
    try {
      return out.getChannel().position() >= 0;
    } catch (IOException pipeOrTerminal) {
      return false;
    }
  }
}
