package orrery.suites.script;

import java.util.function.Consumer;

/** One step of a case, and the line that it stands on. */
record ScriptStep(ScriptLine line, Consumer<ScriptExecution> action) {}
