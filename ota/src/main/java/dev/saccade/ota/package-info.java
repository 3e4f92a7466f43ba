/**
 * Signed updates of the settings: verify, store, try, then commit or roll back. Start at {@link
 * dev.saccade.ota.OtaAgent}. Uses config; knows nothing of MQTT, and never reads the wall clock.
 */
@NullMarked
package dev.saccade.ota;

import org.jspecify.annotations.NullMarked;
