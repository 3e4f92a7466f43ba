/**
 * Measures what the gyro saves, and what a wrong one costs, in search points, bits and CPU time.
 * Also what the stabiliser costs. Uses hal, motion, picture and the encoder.
 */
@NullMarked
package dev.saccade.benchmarks.gyro;

import org.jspecify.annotations.NullMarked;
