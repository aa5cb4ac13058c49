/** What {@code orrery emulate} adds to a served emulator: a view, a log, warnings and files. */
@NullMarked
package orrery.rigs.served;

import org.jspecify.annotations.NullMarked;
