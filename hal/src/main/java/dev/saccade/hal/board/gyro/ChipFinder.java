package dev.saccade.hal.board.gyro;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds a gyro by its WHO_AM_I. It only reads, since a clock chip may sit at the same address. */
final class ChipFinder {
  private static final int[] INVENSENSE_ADDRESSES = {0x68, 0x69};
  private static final int[] ST_ADDRESSES = {0x6a, 0x6b};

  private ChipFinder() {}

  static Optional<Chip> find(I2cBus bus) {
    for (int address : INVENSENSE_ADDRESSES) {
      Chip chip =
          switch (identity(bus, address, Mpu6050.WHO_AM_I)) {
            case 0x68 -> new Mpu6050("MPU-6050", 1024, bus, address);
            case 0x70 -> new Mpu6050("MPU-6500", 512, bus, address);
            case 0x71 -> new Mpu6050("MPU-9250", 512, bus, address);
            case 0x73 -> new Mpu6050("MPU-9255", 512, bus, address);
            case Icm42688.ID -> new Icm42688(bus, address);
            default -> null;
          };
      if (chip != null) {
        return Optional.of(chip);
      }
    }
    for (int address : ST_ADDRESSES) {
      if (identity(bus, address, Lsm6dsox.WHO_AM_I) == Lsm6dsox.ID) {
        return Optional.of(new Lsm6dsox(bus, address));
      }
    }
    return Optional.empty();
  }

  /**
   * What stands at the gyros' addresses when {@link #find} has found none.
   *
   * @param devices the kernel's folder of I2C devices
   */
  static List<String> obstacles(I2cBus bus, Path devices, int busNumber) {
    List<String> found = new ArrayList<>();
    for (int address :
        IntStream.concat(IntStream.of(INVENSENSE_ADDRESSES), IntStream.of(ST_ADDRESSES))
            .toArray()) {
      Optional<String> driver = driver(devices.resolve("%d-%04x".formatted(busNumber, address)));
      int register = address < ST_ADDRESSES[0] ? Mpu6050.WHO_AM_I : Lsm6dsox.WHO_AM_I;
      int id = driver.isPresent() ? -1 : identity(bus, address, register);
      driver.ifPresent(name ->
          found.add(
              "the kernel driver %s holds 0x%02x (if that is the gyro, take its dtoverlay out of /boot/firmware/config.txt; if not, move the gyro with its AD0 or SA0 pin)"
                  .formatted(name, address)));
      if (id >= 0) {
        found.add(
            "the chip at 0x%02x answers with the id 0x%02x, which is no supported gyro's (fit one that is)"
                .formatted(address, id));
      }
    }
    return found;
  }

  private static Optional<String> driver(Path device) {
    try {
      return Optional.of(
          String.valueOf(Files.readSymbolicLink(device.resolve("driver")).getFileName()));
    } catch (IOException _) {
      return Optional.empty();
    }
  }

  /** The register's value, or -1 when nothing answers. */
  private static int identity(I2cBus bus, int address, int register) {
    byte[] value = new byte[1];
    try {
      bus.read(address, register, value, 1);
      return value[0] & 0xff;
    } catch (IOException _) {
      return -1;
    }
  }
}
