package dev.saccade.ota.internal;

import dev.saccade.config.InputException;
import dev.saccade.internal.Json;
import dev.saccade.ota.internal.Ledger.Entry;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The ledger as JSON. The update with no layer and the keys stand at the top, and all that layers
 * added is optional. So firmware that knows no layers can still read its part, after a downgrade.
 */
final class LedgerFormat {
  private static final int FORMAT = 1;

  private LedgerFormat() {}

  static Ledger read(byte[] json) {
    JsonObject stored = JsonObject.parse(json, "it");
    if (stored.whole("format") != FORMAT) {
      throw new InputException(
          "it has format " + stored.whole("format") + ", from a newer Saccade");
    }
    Map<Slot, Entry> slots = new HashMap<>();
    slots.put(Slot.WHOLE, readEntry(stored));
    stored
        .objects("layers")
        .forEach(each -> slots.put(Slot.parse(each.text("layer")), readEntry(each)));
    slots.values().removeIf(Entry.EMPTY::equals);
    Trust trust =
        new Trust(
            Keys.fromPems(stored.texts("rotated_keys")),
            stored.texts("replaced_keys"),
            stored.wholeOrZero("rotated_by"),
            stored.textsOrNone("local_keys"));
    return new Ledger(
        stored.textOrEmpty("device"), slots, Slot.parse(stored.textOrEmpty("last_layer")), trust);
  }

  private static Entry readEntry(JsonObject stored) {
    Attempt last =
        new Attempt(
            stored.whole("last_version"),
            stored.text("last_id"),
            stored.text("last_failure"),
            stored.wholeOrZero("last_trials"),
            stored.isTrue("last_outage"));
    String id = stored.has("id") || last.failed() ? stored.textOrEmpty("id") : last.id();
    return new Entry(stored.whole("version"), id, stored.text("config"), last);
  }

  static byte[] write(Ledger ledger) {
    Map<String, Object> stored = fields("format", FORMAT, ledger.of(Slot.WHOLE));
    stored.put("rotated_keys", Keys.toPems(ledger.trust().rotated()));
    stored.put("replaced_keys", ledger.trust().replaced());
    stored.put("rotated_by", ledger.trust().rotatedBy());
    stored.put("local_keys", ledger.trust().local());
    stored.put("device", ledger.device());
    stored.put("last_layer", ledger.newest().path());
    stored.put(
        "layers",
        ledger.slots().keySet().stream()
            .filter(slot -> !slot.equals(Slot.WHOLE))
            .sorted(Comparator.comparing(Slot::path))
            .map(slot -> fields("layer", slot.path(), ledger.of(slot)))
            .toList());
    return Json.write(stored);
  }

  private static Map<String, Object> fields(String first, Object value, Entry entry) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put(first, value);
    fields.put("version", entry.version());
    fields.put("id", entry.id());
    fields.put("config", entry.config());
    fields.put("last_version", entry.last().version());
    fields.put("last_id", entry.last().id());
    fields.put("last_failure", entry.last().failure());
    fields.put("last_trials", entry.last().trials());
    fields.put("last_outage", entry.last().outage());
    return fields;
  }
}
