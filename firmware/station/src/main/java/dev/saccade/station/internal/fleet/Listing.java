package dev.saccade.station.internal.fleet;

import dev.saccade.internal.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A command's result, as a table for people and as JSON for programs. */
public final class Listing {
  private static final int FORMAT = 1;
  private static final int COLUMN_GAP = 2;

  private final String name;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<Map<String, ?>> items = new ArrayList<>();

  /** {@code name} is that of the list in the JSON. */
  public Listing(String name, String... headings) {
    this.name = name;
    rows.add(List.of(headings));
  }

  /** An empty cell becomes a dash, so that scripts can count columns; but not the last. */
  public void addRow(Object... cells) {
    List<String> row = new ArrayList<>();
    for (Object cell : cells) {
      String text = cell.toString();
      row.add(text.isEmpty() && row.size() < cells.length - 1 ? "-" : text);
    }
    rows.add(row);
  }

  public void addItem(Map<String, ?> fields) {
    items.add(fields instanceof LinkedHashMap<?, ?> ? fields : new TreeMap<>(fields));
  }

  public String json(Map<String, ?> head) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("format", FORMAT);
    fields.putAll(new TreeMap<>(head));
    fields.put(name, items);
    return Json.line(fields);
  }

  public String table() {
    int[] widths = new int[rows.getFirst().size()];
    rows.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).repeat(' ', widths[i] - row.get(i).length() + COLUMN_GAP);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
