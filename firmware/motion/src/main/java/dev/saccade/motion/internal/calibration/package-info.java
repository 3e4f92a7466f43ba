/**
 * Finds how the gyro and the camera belong together, and keeps that across restarts. Floating
 * point; uses the gyro, flow and maths packages.
 */
@NullMarked
package dev.saccade.motion.internal.calibration;

import org.jspecify.annotations.NullMarked;
