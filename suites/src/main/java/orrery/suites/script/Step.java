package orrery.suites.script;

import java.util.function.Consumer;

/** One step of a case, and the line that it stands on. */
record Step(Line line, Consumer<Performance> action) {}
