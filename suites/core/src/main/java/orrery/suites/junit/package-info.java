/** An emulated module for any Java project's JUnit 5 tests. This package is library API. */
@NullMarked
package orrery.suites.junit;

import org.jspecify.annotations.NullMarked;
