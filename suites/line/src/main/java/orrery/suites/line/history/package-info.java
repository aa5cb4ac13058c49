/** Every attempt to accept a unit: kept in SQLite or PostgreSQL, and summed up for the engineer. */
@NullMarked
package orrery.suites.line.history;

import org.jspecify.annotations.NullMarked;
