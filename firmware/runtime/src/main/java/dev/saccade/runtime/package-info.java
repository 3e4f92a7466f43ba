/**
 * The device: joins camera, gyro, encoder, link and updates. Start at {@link
 * dev.saccade.runtime.Device}. It may use every module but the station and the command line.
 */
@NullMarked
package dev.saccade.runtime;

import org.jspecify.annotations.NullMarked;
