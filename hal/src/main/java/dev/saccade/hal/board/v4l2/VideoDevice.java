package dev.saccade.hal.board.v4l2;

import dev.saccade.hal.board.v4l2.Videodev.Field;
import dev.saccade.hal.board.v4l2.Videodev.Request;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/** An open {@code /dev/video*}, with its faults put into words. One thread at a time uses it. */
final class VideoDevice implements AutoCloseable {
  private final Libc libc;
  private final String path;
  private final int fd;
  private final List<MemorySegment> mappings = new ArrayList<>();

  VideoDevice(Libc libc, String path) throws IOException {
    this.libc = libc;
    this.path = path;
    this.fd = libc.open(path);
    if (fd < 0) {
      throw fault("open", fd);
    }
  }

  String path() {
    return path;
  }

  void call(Request request, MemorySegment argument) throws IOException {
    int result = attempt(request, argument);
    if (result < 0) {
      throw fault(request.name(), result);
    }
  }

  /** Returns minus the errno of a failure. */
  int attempt(Request request, MemorySegment argument) {
    return libc.ioctl(fd, request.code, argument);
  }

  /** Tries to set a control that is on or off, and returns whether it is on now. */
  boolean setSwitch(int id, boolean on) {
    MemorySegment control = Request.S_CTRL.allocate();
    Field.CONTROL_ID.set(control, id);
    Field.CONTROL_VALUE.set(control, on ? 1 : 0);
    boolean taken = attempt(Request.S_CTRL, control) == 0;
    return (attempt(Request.G_CTRL, control) == 0 || taken)
        && Field.CONTROL_VALUE.get(control) != 0;
  }

  /** Waits for a frame. A fault shows in the call that then asks for it. */
  void await(int timeoutMillis) {
    libc.poll(fd, timeoutMillis);
  }

  /** Maps a buffer until the device is closed. */
  MemorySegment map(long offset, long length) throws IOException {
    long address = libc.mmap(fd, offset, length);
    if (address < 0) {
      throw fault("mmap", (int) address);
    }
    mappings.add(MemorySegment.ofAddress(address).reinterpret(length));
    return mappings.getLast();
  }

  IOException fault(String call, int result) {
    String cause =
        switch (-result) {
          case Libc.ENOENT -> "does not exist: plug it in, or take a name from /dev/v4l/by-id";
          case Libc.ENODEV -> "was unplugged: plug it in again";
          case Libc.EACCES -> "may not be opened by this user: join the group 'video'";
          case Libc.EBUSY ->
              "is in use by another program: if that is the service, 'sudo systemctl stop saccade'";
          case Libc.ENOTTY -> "is no V4L2 device: take a name from /dev/v4l/by-id";
          case Libc.ENOSPC ->
              "needs more USB bandwidth than is left: lower the size or rate, or use another port";
          default ->
              "failed in " + call + " (" + Libc.strerror(-result) + "): see what 'dmesg' says";
        };
    return new IOException("the camera " + path + " " + cause);
  }

  /** The kernel stops streaming and frees the buffers when the last reference goes. */
  @Override
  public void close() {
    mappings.forEach(libc::munmap);
    libc.close(fd);
  }
}
