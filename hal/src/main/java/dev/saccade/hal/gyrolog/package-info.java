/**
 * Gyro logs and frame times as people have them: columns found by name, units from the header or
 * the values, in any form that a spreadsheet saves.
 */
@NullMarked
package dev.saccade.hal.gyrolog;

import org.jspecify.annotations.NullMarked;
