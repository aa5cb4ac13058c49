/**
 * Makes a screen out of dots or text, wherever they came from, and the sense that takes them from a
 * file or a command.
 */
@NullMarked
package orrery.rigs.screen;

import org.jspecify.annotations.NullMarked;
