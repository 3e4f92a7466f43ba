/**
 * Measures what the gyro saves, and what a wrong one costs, in search points, bits and CPU time.
 * Uses the public APIs of hal, motion and the encoder.
 */
@NullMarked
package dev.saccade.benchmarks.gyro;

import org.jspecify.annotations.NullMarked;
