package orrery.rigs.served;

import java.util.Optional;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.model.Profile;

/** All that follows what a served module does: log, warnings, recording and screen file. */
final class EmulatorListeners {
  private final EmulatorConsole monitor;
  private final EventLog log;
  private final HostMistakes mistakes;
  private final Optional<ScreenFile> screenFile;
  private final Optional<RecordingFile> recording;
  private Optional<ScriptRecorder> recorder;

  EmulatorListeners(
      Profile profile,
      EmulatorConsole monitor,
      Optional<ScreenFile> screenFile,
      Optional<RecordingFile> recording) {
    this.monitor = monitor;
    this.screenFile = screenFile;
    this.recording = recording;
    log = new EventLog(monitor::log);
    mistakes =
        new HostMistakes(
            profile,
            warning -> {
              log.flush();
              monitor.warn(warning);
            });
    recorder = recording.map(file -> new ScriptRecorder(profile, file::add));
  }

  void see(EmulatorEvent event) {
    log.see(event);
    mistakes.see(event);
    recorder.ifPresent(script -> script.see(event));
  }

  void moved(long nanos, BenchAction move) {
    log.moved(nanos, move);
    recorder.ifPresent(script -> script.moved(nanos, move));
  }

  void watch(EmulatorSnapshot now) {
    screenFile.ifPresent(file -> file.show(now.screen()));
    log.rest(now.nanos());
    mistakes.watch(now);
    monitor.show(now);
    recorder.ifPresent(script -> script.rest(now.nanos()));
    recording.ifPresent(RecordingFile::save);
    if (recorder.isPresent() && recording.filter(RecordingFile::isFull).isPresent()) {
      finish();
      monitor.warn("The recording is as long as a script may be, and has been ended.");
    }
  }

  void finish() {
    log.flush();
    recorder.ifPresent(ScriptRecorder::finish);
    recorder = Optional.empty();
    recording.ifPresent(RecordingFile::save);
  }
}
