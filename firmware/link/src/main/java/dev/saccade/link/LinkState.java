package dev.saccade.link;

/**
 * How a connection stands.
 *
 * @param connected true once the broker has accepted the login and the subscriptions
 * @param problem one line that names the cause and the fix; empty while connected
 * @param refused true if a certificate or the login is at fault, which waiting seldom fixes
 * @param connects how many times it has connected
 */
public record LinkState(boolean connected, String problem, boolean refused, int connects) {}
