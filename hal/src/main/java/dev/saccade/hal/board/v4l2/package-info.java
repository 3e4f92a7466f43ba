/**
 * USB cameras, through the kernel's V4L2 calls and the FFM API. Uses the JPEG decoder; not public
 * API.
 */
@NullMarked
package dev.saccade.hal.board.v4l2;

import org.jspecify.annotations.NullMarked;
