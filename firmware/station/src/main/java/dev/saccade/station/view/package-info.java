/**
 * The browser viewer: a small HTTP server that turns the broker's topics into a page, a stream of
 * events and fragmented MP4. It may use the link and the MP4 writer.
 */
@NullMarked
package dev.saccade.station.view;

import org.jspecify.annotations.NullMarked;
