/** Tests the suites themselves: which cases catch each seeded fault. */
@NullMarked
package orrery.suites.fidelity.audit;

import org.jspecify.annotations.NullMarked;
