/** A baseline JPEG decoder for MJPEG cameras. Uses only hal.internal; not public API. */
@NullMarked
package dev.saccade.hal.board.jpeg;

import org.jspecify.annotations.NullMarked;
