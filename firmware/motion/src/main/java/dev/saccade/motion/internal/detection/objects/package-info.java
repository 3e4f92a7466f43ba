/**
 * Follows what {@code scene} finds, and tells what goes somewhere from what flutters in place.
 * Distances are in the thumbnail's pixels, times in seconds.
 */
@NullMarked
package dev.saccade.motion.internal.detection.objects;

import org.jspecify.annotations.NullMarked;
