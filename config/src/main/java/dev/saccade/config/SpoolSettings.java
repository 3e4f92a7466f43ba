package dev.saccade.config;

import java.nio.file.Path;
import java.util.Optional;

/** The {@code [spool]} table: store and forward. */
public record SpoolSettings(
    @Key(or = "false", doc = "Keeps video on disk during an outage, and sends it afterwards.")
        boolean enabled,
    @Key(doc = "Where it is kept; `spool` in the state folder if unset.") Optional<Path> dir,
    @Key(
            or = "512",
            min = 1,
            max = 1_000_000,
            doc = "The most that is kept. Video without motion goes first.")
        int maxMb) {}
