/** A baseline JPEG decoder for MJPEG cameras. Uses nothing else; not public API. */
@NullMarked
package dev.saccade.hal.board.jpeg;

import org.jspecify.annotations.NullMarked;
