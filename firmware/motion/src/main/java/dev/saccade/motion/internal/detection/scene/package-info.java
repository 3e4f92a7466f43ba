/**
 * What differs from the background, in a thumbnail that is aligned for the camera's own motion and
 * for the light. Distances are in the thumbnail's pixels, times in seconds.
 */
@NullMarked
package dev.saccade.motion.internal.detection.scene;

import org.jspecify.annotations.NullMarked;
