/**
 * Turns a gyro into motion hints, calibrates it against the video, and detects moving objects;
 * start at {@link dev.saccade.motion.MotionModel}. Uses config, hal and the encoder's API.
 */
@NullMarked
package dev.saccade.motion;

import org.jspecify.annotations.NullMarked;
