/** The {@code *.hil} language: reading a script into cases, and performing their steps. */
@NullMarked
package orrery.suites.script;

import org.jspecify.annotations.NullMarked;
