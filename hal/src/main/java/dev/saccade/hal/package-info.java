/**
 * What the firmware needs of its hardware: a camera, a gyro, a LED, a trigger, health and clocks.
 * Drivers, replay and simulation each have a package below. Uses only {@code config}.
 */
@NullMarked
package dev.saccade.hal;

import org.jspecify.annotations.NullMarked;
