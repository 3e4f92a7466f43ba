package dev.saccade.ota.internal;

import java.security.PublicKey;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a device remembers of keys.
 *
 * @param rotated the keys that an update put in place of the local ones; empty for none
 * @param replaced the fingerprints of those local keys
 * @param rotatedBy that update's version
 * @param local the fingerprints of the local keys at the last start; empty if unknown
 */
record Trust(List<PublicKey> rotated, List<String> replaced, long rotatedBy, List<String> local) {
  static final Trust NONE = new Trust(List.of(), List.of(), 0, List.of());

  /** A change of the local keys ends a rotation: that is the way back from a lost key. */
  List<PublicKey> keys(List<PublicKey> localKeys) {
    return !rotated.isEmpty() && replaced.equals(Keys.fingerprints(localKeys))
        ? rotated
        : localKeys;
  }

  /** Layers arrive in any order, and an older rotation must not undo a newer one. */
  Trust after(Change change) {
    return change
        .update()
        .trustedKeys()
        .filter(_ -> change.version() > rotatedBy)
        .map(keys -> new Trust(keys, local, change.version(), local))
        .orElse(this);
  }

  /** Why {@link #after} passes over an update's keys; or empty. */
  String whyIgnored(Change change) {
    return change.version() <= rotatedBy
            && change.update().trustedKeys().filter(keys -> !keys.equals(rotated)).isPresent()
        ? "its keys are ignored; sign it with a version above " + rotatedBy
        : "";
  }

  Trust withLocal(List<String> fingerprints) {
    return new Trust(rotated, replaced, rotatedBy, fingerprints);
  }

  /** True if keys are known from before, and none of them is among these. */
  boolean knowsNoneOf(List<String> fingerprints) {
    List<String> known =
        Stream.of(local, replaced, Keys.fingerprints(rotated)).flatMap(List::stream).toList();
    return !known.isEmpty() && known.stream().noneMatch(fingerprints::contains);
  }
}
