/**
 * FIFO drivers for I2C gyros, and the clock that dates their samples. Knows registers, not Pi4J;
 * not public API.
 */
@NullMarked
package dev.saccade.hal.board.gyro;

import org.jspecify.annotations.NullMarked;
