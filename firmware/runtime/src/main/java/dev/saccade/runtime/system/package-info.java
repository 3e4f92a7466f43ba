/**
 * What the device asks of Linux: signals, systemd's notify socket and the process's own figures. It
 * uses nothing but the JDK and the log, and is not public API.
 */
@NullMarked
package dev.saccade.runtime.system;

import org.jspecify.annotations.NullMarked;
