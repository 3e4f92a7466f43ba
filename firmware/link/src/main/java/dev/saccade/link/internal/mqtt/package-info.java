/** One attempt to reach a broker: TLS and logins, the Paho client, and why it failed. */
@NullMarked
package dev.saccade.link.internal.mqtt;

import org.jspecify.annotations.NullMarked;
