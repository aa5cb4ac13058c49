/** The suites as JUnit 5 tests, run alike by the command line, Maven and an IDE. */
@NullMarked
package orrery.suites.conformance;

import org.jspecify.annotations.NullMarked;
