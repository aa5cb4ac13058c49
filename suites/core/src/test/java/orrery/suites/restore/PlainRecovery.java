package orrery.suites.restore;

import java.util.Optional;
import java.util.function.Consumer;

/** {@code orrery recover} with no flags. */
final class PlainRecovery {
  private PlainRecovery() {}

  static RecoverRequest request(Consumer<String> progress) {
    return new RecoverRequest(
        Optional.empty(), false, Optional.empty(), false, false, false, false, progress);
  }
}
