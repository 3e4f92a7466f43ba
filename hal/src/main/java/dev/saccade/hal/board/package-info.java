/**
 * A real board: its camera, gyro, LED, trigger and health, opened from the settings. Each driver
 * has a package below; those are not public API.
 */
@NullMarked
package dev.saccade.hal.board;

import org.jspecify.annotations.NullMarked;
