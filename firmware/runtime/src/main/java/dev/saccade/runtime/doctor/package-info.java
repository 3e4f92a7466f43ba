/**
 * Tries each part of a device as the firmware would use it, and says how to fix what fails. Uses
 * the HAL, the encoder and the link, but nothing of the running device.
 */
@NullMarked
package dev.saccade.runtime.doctor;

import org.jspecify.annotations.NullMarked;
