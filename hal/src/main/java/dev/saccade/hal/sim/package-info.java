/**
 * A seeded simulation: a scene seen through a rotating pinhole camera, and the gyro readings of
 * that same rotation.
 */
@NullMarked
package dev.saccade.hal.sim;

import org.jspecify.annotations.NullMarked;
