/**
 * Delay on loopback, from a frame's capture to a receiver and from a viewer's arrival to its first
 * picture. It runs the firmware, the station, Mosquitto and Chromium.
 */
@NullMarked
package dev.saccade.benchmarks.latency;

import org.jspecify.annotations.NullMarked;
