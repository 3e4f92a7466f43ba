/**
 * What the demo adds to the device: a broker in the same process, and figures for the terminal. It
 * is the only package that uses Moquette, and is not public API.
 */
@NullMarked
package dev.saccade.runtime.demo;

import org.jspecify.annotations.NullMarked;
