/** What a case is, and the bench that it works at, whether it is a script or a measurement. */
@NullMarked
package orrery.suites.bench;

import org.jspecify.annotations.NullMarked;
