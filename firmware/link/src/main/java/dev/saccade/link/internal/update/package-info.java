/** The names of the topics that carry updates, layers and signed commands. */
@NullMarked
package dev.saccade.link.internal.update;

import org.jspecify.annotations.NullMarked;
