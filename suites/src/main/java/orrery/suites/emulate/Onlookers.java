package orrery.suites.emulate;

import java.util.Optional;
import orrery.fixtures.emulator.Event;
import orrery.fixtures.model.Profile;

/** All that follows what a served module does: log, warnings, recording and screen file. */
final class Onlookers {
  private final Monitor monitor;
  private final Log log;
  private final Mistakes mistakes;
  private final Optional<ScreenFile> screenFile;
  private final Optional<Recording> recording;
  private Optional<Recorder> recorder;

  Onlookers(
      Profile profile,
      Monitor monitor,
      Optional<ScreenFile> screenFile,
      Optional<Recording> recording) {
    this.monitor = monitor;
    this.screenFile = screenFile;
    this.recording = recording;
    log = new Log(monitor::log);
    mistakes =
        new Mistakes(
            profile,
            warning -> {
              log.flush();
              monitor.warn(warning);
            });
    recorder = recording.map(file -> new Recorder(profile, file::add));
  }

  void see(Event event) {
    log.see(event);
    mistakes.see(event);
    recorder.ifPresent(script -> script.see(event));
  }

  void moved(long nanos, Move move) {
    log.moved(nanos, move);
    recorder.ifPresent(script -> script.moved(nanos, move));
  }

  void watch(Glance now) {
    screenFile.ifPresent(file -> file.show(now.screen()));
    log.rest(now.nanos());
    mistakes.watch(now);
    monitor.show(now);
    recorder.ifPresent(script -> script.rest(now.nanos()));
    recording.ifPresent(Recording::save);
    if (recorder.isPresent() && recording.filter(Recording::isFull).isPresent()) {
      finish();
      monitor.warn("The recording is as long as a script may be, and has been ended.");
    }
  }

  void finish() {
    log.flush();
    recorder.ifPresent(Recorder::finish);
    recorder = Optional.empty();
    recording.ifPresent(Recording::save);
  }
}
