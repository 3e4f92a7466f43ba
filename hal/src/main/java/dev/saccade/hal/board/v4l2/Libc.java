package dev.saccade.hal.board.v4l2;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * The system calls that V4L2 needs, on 64-bit Linux. As in the kernel, a failure is minus its
 * errno. One thread at a time uses an instance.
 */
class Libc {
  static final int ENOENT = 2;
  static final int EINTR = 4;
  static final int EAGAIN = 11;
  static final int EACCES = 13;
  static final int EBUSY = 16;
  static final int ENODEV = 19;
  static final int ENOTTY = 25;
  static final int ENOSPC = 28;
  static final int O_RDWR = 2;
  static final int O_NONBLOCK = 0x800;
  static final int O_CLOEXEC = 0x80000;
  static final int PROT_READ = 1;
  static final int MAP_SHARED = 1;
  static final int POLLIN = 1;

  private static final Linker.Option ERRNO = Linker.Option.captureCallState("errno");
  private static final long ERRNO_OFFSET =
      Linker.Option.captureStateLayout().byteOffset(MemoryLayout.PathElement.groupElement("errno"));

  private static final MethodHandle OPEN =
      bind(
          "open",
          FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_INT),
          ERRNO,
          Linker.Option.firstVariadicArg(2));
  private static final MethodHandle IOCTL =
      bind(
          "ioctl",
          FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, ADDRESS),
          ERRNO,
          Linker.Option.firstVariadicArg(2));
  private static final MethodHandle POLL =
      bind("poll", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT), ERRNO);
  private static final MethodHandle MMAP =
      bind(
          "mmap",
          FunctionDescriptor.of(
              JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG),
          ERRNO);
  private static final MethodHandle MUNMAP =
      bind("munmap", FunctionDescriptor.ofVoid(ADDRESS, JAVA_LONG));
  private static final MethodHandle CLOSE = bind("close", FunctionDescriptor.ofVoid(JAVA_INT));
  private static final MethodHandle STRERROR =
      bind("strerror", FunctionDescriptor.of(ADDRESS, JAVA_INT));

  private final Arena memory = Arena.ofAuto();
  private final MemorySegment state = memory.allocate(Linker.Option.captureStateLayout());

  /** A struct pollfd: int fd, short events, short revents. */
  private final MemorySegment pollFd = memory.allocate(JAVA_INT, 2);

  final int open(String path) {
    try {
      int flags = O_RDWR | O_NONBLOCK | O_CLOEXEC;
      return orErrno((int) OPEN.invokeExact(state, memory.allocateFrom(path), flags));
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  int ioctl(int fd, long request, MemorySegment argument) {
    try {
      int result;
      do {
        result = orErrno((int) IOCTL.invokeExact(state, fd, request, argument));
      } while (result == -EINTR);
      return result;
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Returns when there may be something to read, or a fault, or the time is up. */
  final int poll(int fd, int timeoutMillis) {
    pollFd.set(JAVA_INT, 0, fd);
    pollFd.set(JAVA_SHORT, Integer.BYTES, (short) POLLIN);
    try {
      return orErrno((int) POLL.invokeExact(state, pollFd, 1L, timeoutMillis));
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Maps for reading, and returns the address. */
  final long mmap(int fd, long offset, long length) {
    try {
      long address = (long) MMAP.invokeExact(state, 0L, length, PROT_READ, MAP_SHARED, fd, offset);
      return address == -1 ? orErrno(-1) : address;
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  final void munmap(MemorySegment mapping) {
    try {
      MUNMAP.invokeExact(mapping, mapping.byteSize());
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  final void close(int fd) {
    try {
      CLOSE.invokeExact(fd);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  static String strerror(int errno) {
    try {
      return ((MemorySegment) STRERROR.invokeExact(errno))
          .reinterpret(Integer.MAX_VALUE)
          .getString(0);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  private int orErrno(int result) {
    return result < 0 ? -state.get(JAVA_INT, ERRNO_OFFSET) : result;
  }

  private static MethodHandle bind(String name, FunctionDescriptor type, Linker.Option... options) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), type, options);
  }

  // invokeExact declares Throwable, but a downcall throws nothing checked.
  private static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
  }
}
