/**
 * The test rig; start at {@link dev.saccade.rig.Rig}. It replays a recording into the packaged
 * firmware, injects faults, watches only MQTT, and decodes with FFmpeg. It never uses the encoder.
 */
@NullMarked
package dev.saccade.rig;

import org.jspecify.annotations.NullMarked;
