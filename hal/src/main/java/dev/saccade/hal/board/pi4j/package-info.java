/** The Pi's I2C bus and pins. The only package that uses Pi4J; not public API. */
@NullMarked
package dev.saccade.hal.board.pi4j;

import org.jspecify.annotations.NullMarked;
