package dev.saccade.ota.internal;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import java.util.ArrayList;
import java.util.List;

/**
 * The place that an update takes on a device. Each has versions of its own.
 *
 * @param layer {@code fleet}, {@code group}, {@code device}, or empty for an update with no layer
 * @param group empty but in a group's layer
 */
public record Slot(String layer, String group) {
  public static final Slot WHOLE = new Slot("", "");
  public static final Slot FLEET = new Slot("fleet", "");
  public static final Slot DEVICE = new Slot("device", "");

  private static final String GROUP = "group";

  /** Throws an {@link InputException} for an unknown layer, or a group that is out of place. */
  public Slot {
    if (!List.of("", "fleet", GROUP, "device").contains(layer)) {
      throw new InputException(
          "unknown layer " + Messages.quote(layer) + "; use fleet, group or device");
    }
    if (layer.equals(GROUP) == group.isEmpty()) {
      throw new InputException("the layer \"group\" and a group's name go together; give both");
    }
    if (!group.isEmpty()) {
      DeviceSettings.requireValidGroup("a group's name", group);
    }
  }

  public static Slot ofGroup(String name) {
    return new Slot(GROUP, name);
  }

  /** The slots of a device in these groups, least specific first. */
  public static List<Slot> of(List<String> groups) {
    List<Slot> slots = new ArrayList<>(List.of(WHOLE, FLEET));
    groups.forEach(name -> slots.add(ofGroup(name)));
    slots.add(DEVICE);
    return slots;
  }

  /** The inverse of {@link #path}. */
  public static Slot parse(String path) {
    String[] parts = path.split("/", 2);
    return new Slot(parts[0], parts.length > 1 ? parts[1] : "");
  }

  /** Its name in topics and JSON, such as {@code group/north}; empty for no layer. */
  public String path() {
    return isGroup() ? layer + "/" + group : layer;
  }

  public boolean isGroup() {
    return !group.isEmpty();
  }

  /** What messages call one version of it, such as "update 7" or "group north layer 7". */
  public String name(long version) {
    return (layer.isEmpty() ? "update" : path().replace('/', ' ') + " layer") + " " + version;
  }
}
