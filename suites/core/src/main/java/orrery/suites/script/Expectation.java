package orrery.suites.script;

import orrery.reports.record.Check;

/** Something that a line observes, and how it is judged. */
interface Expectation {
  Check check(ScriptExecution execution);
}
