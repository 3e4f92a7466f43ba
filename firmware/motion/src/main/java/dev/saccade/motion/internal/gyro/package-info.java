/**
 * The gyro's recent past, and a calibration in whole numbers to read it by. Fixed point; uses hal.
 */
@NullMarked
package dev.saccade.motion.internal.gyro;

import org.jspecify.annotations.NullMarked;
