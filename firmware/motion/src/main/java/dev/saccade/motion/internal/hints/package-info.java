/**
 * Turns the gyro into a vector for each macroblock, and scores those against the encoder's. Fixed
 * point; uses the gyro and flow packages.
 */
@NullMarked
package dev.saccade.motion.internal.hints;

import org.jspecify.annotations.NullMarked;
