/**
 * Pi camera modules, through a child rpicam-vid. Uses the HAL's root, video and internal packages
 * and config; not public API.
 */
@NullMarked
package dev.saccade.hal.board.rpicam;

import org.jspecify.annotations.NullMarked;
