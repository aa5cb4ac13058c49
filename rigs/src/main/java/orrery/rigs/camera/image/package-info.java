/** Decodes picture files, and holds their levels. */
@NullMarked
package orrery.rigs.camera.image;

import org.jspecify.annotations.NullMarked;
