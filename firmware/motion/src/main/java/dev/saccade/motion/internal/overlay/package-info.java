/** Draws vectors and boxes on a picture, for people to look at. */
@NullMarked
package dev.saccade.motion.internal.overlay;

import org.jspecify.annotations.NullMarked;
