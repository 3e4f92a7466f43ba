/**
 * Video files and pipes as packed I420 frames: y4m, raw frames with a stride, and whatever an
 * installed ffmpeg decodes. Uses only the HAL's root package.
 */
@NullMarked
package dev.saccade.hal.video;

import org.jspecify.annotations.NullMarked;
