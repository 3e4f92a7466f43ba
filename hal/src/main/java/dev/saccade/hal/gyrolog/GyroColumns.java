package dev.saccade.hal.gyrolog;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** The columns of a gyro log that matter: its times, and the rates about x, y and z. */
record GyroColumns(List<Column> times, List<Column> rates) {
  static Optional<GyroColumns> find(List<Column> columns) {
    List<Column> times = columns.stream().filter(Column::isTime).toList();
    List<Column> rates = byAxis(columns, Column::namedAxis);
    if (rates.isEmpty()) {
      rates = byAxis(columns, Column::bareAxis);
    }
    return times.isEmpty() || rates.size() < 3
        ? Optional.empty()
        : Optional.of(new GyroColumns(times, rates));
  }

  /** More than three when an axis has two columns; none when an axis has none. */
  private static List<Column> byAxis(List<Column> columns, ToIntFunction<Column> axisOf) {
    List<Column> found = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      int before = found.size();
      for (Column column : columns) {
        if (axisOf.applyAsInt(column) == axis) {
          found.add(column);
        }
      }
      if (found.size() == before) {
        return List.of();
      }
    }
    return found;
  }

  /** Of a date and an elapsed time, the one that counts as the frames do. */
  Column time(boolean framesAreDated) {
    return times.stream()
        .filter(column -> column.isElapsed() != framesAreDated)
        .findFirst()
        .orElse(times.getFirst());
  }

  /** Whether the form is one whose rates are rad/s by definition: ours, or Sensor Logger's. */
  boolean impliesRadians() {
    return isOwnForm() || times.stream().anyMatch(time -> time.name().equals("secondselapsed"));
  }

  boolean isOwnForm() {
    return times.getFirst().name().equals("t") && rates.getFirst().name().equals("gx");
  }
}
