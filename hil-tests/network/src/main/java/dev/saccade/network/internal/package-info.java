/** A broker and a bad link on loopback, for the rig and the test fixtures. Uses no other module. */
@NullMarked
package dev.saccade.network.internal;

import org.jspecify.annotations.NullMarked;
