package dev.saccade.ota;

import dev.saccade.config.InputException;
import java.security.PublicKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * All that a device remembers of updates. It is stored as one piece, so it is never half changed.
 *
 * @param version the last update that passed its trial; 0 for none
 * @param config that update's overlay
 * @param rotatedKeys the keys that an update put in place of the local ones; empty for none
 * @param replacedKeys the fingerprints of those local keys
 * @param last the newest update that was put on trial
 */
record Ledger(
    long version,
    String config,
    List<PublicKey> rotatedKeys,
    List<String> replacedKeys,
    Attempt last) {
  static final Ledger FACTORY = new Ledger(0, "", List.of(), List.of(), new Attempt(0, "", ""));

  private static final int FORMAT = 1;

  /** A trial, and why it failed; {@code failure} is empty if it passed. */
  record Attempt(long version, String id, String failure) {}

  Ledger withFailure(Update update, String id, String reason) {
    return new Ledger(
        version, config, rotatedKeys, replacedKeys, new Attempt(update.version(), id, reason));
  }

  Ledger withApplied(Update update, String id, List<PublicKey> localKeys) {
    return new Ledger(
        update.version(),
        update.config(),
        update.trustedKeys().orElse(rotatedKeys),
        update.trustedKeys().isPresent() ? fingerprints(localKeys) : replacedKeys,
        new Attempt(update.version(), id, ""));
  }

  /** A change of the local keys ends a rotation: that is the way back from a lost key. */
  List<PublicKey> trustedKeys(List<PublicKey> localKeys) {
    return !rotatedKeys.isEmpty() && replacedKeys.equals(fingerprints(localKeys))
        ? rotatedKeys
        : localKeys;
  }

  static List<String> fingerprints(List<PublicKey> keys) {
    return keys.stream().map(SigningKeys::fingerprint).distinct().sorted().toList();
  }

  static Ledger fromJson(byte[] json) {
    JsonObject stored = JsonObject.parse(json, "it");
    if (stored.whole("format") != FORMAT) {
      throw new InputException(
          "it has format " + stored.whole("format") + ", from a newer Saccade");
    }
    return new Ledger(
        stored.whole("version"),
        stored.text("config"),
        Update.parseKeys(stored.texts("rotated_keys")),
        stored.texts("replaced_keys"),
        new Attempt(
            stored.whole("last_version"), stored.text("last_id"), stored.text("last_failure")));
  }

  byte[] toJson() {
    Map<String, Object> stored = new LinkedHashMap<>();
    stored.put("format", FORMAT);
    stored.put("version", version);
    stored.put("config", config);
    stored.put("rotated_keys", rotatedKeys.stream().map(SigningKeys::toPem).toList());
    stored.put("replaced_keys", replacedKeys);
    stored.put("last_version", last.version());
    stored.put("last_id", last.id());
    stored.put("last_failure", last.failure());
    return JsonObject.write(stored);
  }
}
