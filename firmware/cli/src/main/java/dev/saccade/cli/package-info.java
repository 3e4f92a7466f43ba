/** The command line. It parses and reports; the work belongs to the other modules. */
@NullMarked
package dev.saccade.cli;

import org.jspecify.annotations.NullMarked;
