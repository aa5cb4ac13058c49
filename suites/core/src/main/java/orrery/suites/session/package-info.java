/** The one runner: a unit on a rig, and the life of a case from its hazard to its verdict. */
@NullMarked
package orrery.suites.session;

import org.jspecify.annotations.NullMarked;
