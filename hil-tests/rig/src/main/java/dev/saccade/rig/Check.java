package dev.saccade.rig;

/**
 * One measurement beside its limit, both in words.
 *
 * @param limit empty when the scenario sets none
 */
record Check(String name, String value, String limit, boolean passed) {
  boolean isLimited() {
    return !limit.isEmpty();
  }

  String describe() {
    return name + " is " + value + ", but must be " + limit;
  }
}
