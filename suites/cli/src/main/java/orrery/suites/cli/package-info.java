/** The command line: a class for each command, holding its flags and little else. */
@NullMarked
package orrery.suites.cli;

import org.jspecify.annotations.NullMarked;
