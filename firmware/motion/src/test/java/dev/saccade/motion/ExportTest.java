package dev.saccade.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionField;
import dev.saccade.encoder.Preset;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class ExportTest {
  private static final int WIDTH = 320;
  private static final int HEIGHT = 240;
  private static final int FRAMES = 21;

  @Test
  void theEncodersVectorsAreExportedBesideTheirHints() throws IOException {
    ByteArrayOutputStream csv = new ByteArrayOutputStream();
    List<Double> vectors = new ArrayList<>();
    Shoot shoot = Shoot.simulated(WIDTH, HEIGHT, 30, "sim.profile=vibration").calibrated();
    shoot.hook =
        model -> {
          VectorWriter writer = new VectorWriter(csv, model);
          return frame -> {
            writer.write(frame);
            writer.close();
            MotionField field = frame.motion();
            for (int block = 0; frame.type() == EncodedFrame.Type.P && block < 300; block++) {
              vectors.add(
                  field.kind(block) == MotionField.Kind.INTRA ? null : field.x(block) / 4.0);
            }
          };
        };
    shoot.run(FRAMES);

    List<String> rows = csv.toString(StandardCharsets.US_ASCII).lines().toList();
    assertEquals("frame,time_ns,reference_time_ns,x,y,kind,dx,dy,sad,hint_dx,hint_dy", rows.get(0));
    assertEquals(1 + (FRAMES - 1) * 300, rows.size());
    assertTrue(rows.get(22).startsWith("1,33333333,0,16,16,"), rows.get(22));
    int close = 0;
    for (int i = 0; i < vectors.size(); i++) {
      String[] cells = rows.get(i + 1).split(",", -1);
      assertEquals(11, cells.length);
      Double vector = cells[6].isEmpty() ? null : Double.valueOf(cells[6]);
      assertEquals(vectors.get(i), vector);
      close += vector != null && Math.abs(vector - Double.parseDouble(cells[9])) <= 1 ? 1 : 0;
    }
    assertTrue(close > vectors.size() / 2, close + " of " + vectors.size());
  }

  @Test
  void theOverlayIsEachDecodedFrameInDisplayOrderWithMarksOnIt() throws IOException {
    Map<Long, byte[]> decoded = new TreeMap<>();
    List<byte[]> drawn = new ArrayList<>();
    Shoot shoot = Shoot.simulated(WIDTH, HEIGHT, 30, "sim.strength=2").calibrated();
    shoot.preset = Preset.QUALITY;
    shoot.hook =
        model -> {
          OverlayWriter writer = new OverlayWriter(picture -> drawn.add(picture.clone()), model);
          return frame -> {
            writer.write(frame);
            decoded.put(frame.displayIndex(), new byte[WIDTH * HEIGHT * 3 / 2]);
            frame.copyReconstruction(decoded.get(frame.displayIndex()));
          };
        };
    shoot.run(FRAMES);

    assertEquals(FRAMES, drawn.size());
    for (int frame = 1; frame < FRAMES; frame++) {
      int marked = 0;
      for (int at = 0; at < WIDTH * HEIGHT; at++) {
        marked += drawn.get(frame)[at] == decoded.get((long) frame)[at] ? 0 : 1;
      }
      assertTrue(marked > 300 && marked < WIDTH * HEIGHT / 5, frame + ": " + marked);
    }
  }
}
