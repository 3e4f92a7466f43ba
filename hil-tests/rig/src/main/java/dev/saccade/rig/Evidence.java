package dev.saccade.rig;

import java.util.List;

/**
 * All that one trial showed, before it is judged.
 *
 * @param seconds the length of the timeline
 * @param recordedShare of the frames that were coded, those that came live or from the backlog
 * @param crashes each exit that nobody asked for, in words
 */
record Evidence(
    double seconds,
    List<Sighting.Unit> units,
    List<Sighting.Telemetry> telemetry,
    List<Sighting.Answer> answers,
    int alarms,
    double recordedShare,
    List<Strike> strikes,
    List<String> crashes,
    String log) {}
