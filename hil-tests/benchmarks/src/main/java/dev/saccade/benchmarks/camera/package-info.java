/** What it costs to turn a USB camera's frames into I420. Uses the HAL, and FFmpeg as the peer. */
@NullMarked
package dev.saccade.benchmarks.camera;

import org.jspecify.annotations.NullMarked;
