/**
 * How the coded picture relates to the sensor's: turned, cropped and steadied. The stabiliser
 * writes that, and hints and calibration read it. Fixed point; uses the gyro package.
 */
@NullMarked
package dev.saccade.motion.internal.view;

import org.jspecify.annotations.NullMarked;
