/**
 * Steadies the picture by the gyro, checked and corrected by the picture itself; start at {@link
 * dev.saccade.picture.internal.stabilise.Stabiliser}. Fixed point.
 */
@NullMarked
package dev.saccade.picture.internal.stabilise;

import org.jspecify.annotations.NullMarked;
