/**
 * Plays footage, recorded or simulated, as a camera and a gyro: paced or not, and with sensor
 * faults on a timeline.
 */
@NullMarked
package dev.saccade.hal.playback;

import org.jspecify.annotations.NullMarked;
