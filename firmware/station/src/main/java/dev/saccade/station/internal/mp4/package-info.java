/**
 * The boxes of a recording: its fragments, its index, and the step that finishes it. It may use the
 * public MP4 writer's samples.
 */
@NullMarked
package dev.saccade.station.internal.mp4;

import org.jspecify.annotations.NullMarked;
