/**
 * What one station costs for a site's cameras. It starts the real commands, and replays coded video
 * through Mosquitto on loopback.
 */
@NullMarked
package dev.saccade.benchmarks.station;

import org.jspecify.annotations.NullMarked;
