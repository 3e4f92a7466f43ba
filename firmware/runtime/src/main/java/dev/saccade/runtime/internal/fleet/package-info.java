/**
 * A device as a member of a fleet: its updates and commands over MQTT, and its fallback broker.
 * Start at {@link dev.saccade.runtime.internal.fleet.FleetMember}. Uses ota and link.
 */
@NullMarked
package dev.saccade.runtime.internal.fleet;

import org.jspecify.annotations.NullMarked;
