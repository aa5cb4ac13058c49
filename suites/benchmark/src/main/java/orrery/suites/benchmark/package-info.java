/** Measures Orrery's own speed and memory, each figure beside a floor from the same run. */
@NullMarked
package orrery.suites.benchmark;

import org.jspecify.annotations.NullMarked;
