/**
 * Logic analyser captures: the file formats, the I²C and serial decoders, and the analyser of a
 * rig. Everything streams, so memory does not grow with the capture.
 */
@NullMarked
package orrery.rigs.capture;

import org.jspecify.annotations.NullMarked;
