/** The bytes of units, segments and backlog messages. Knows no connection and no disk. */
@NullMarked
package dev.saccade.link.internal.wire;

import org.jspecify.annotations.NullMarked;
