/**
 * Tells when a fixed camera is knocked, turned away or covered; start at {@link
 * dev.saccade.motion.internal.tamper.TamperWatch}. It needs no calibration.
 */
@NullMarked
package dev.saccade.motion.internal.tamper;

import org.jspecify.annotations.NullMarked;
