/**
 * What a device's control connection speaks besides telemetry: commands, and Home Assistant's
 * discovery.
 */
@NullMarked
package dev.saccade.link.internal.device;

import org.jspecify.annotations.NullMarked;
