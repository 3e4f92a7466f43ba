/** Rotation and mirror. Uses hal. */
@NullMarked
package dev.saccade.picture.internal.turn;

import org.jspecify.annotations.NullMarked;
