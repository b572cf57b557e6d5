package emu.internal.guests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A quick, repeatable round of fuzzing for a unit test. {@code scripts/fuzz} does the long ones.
 *
 * <pre>{@code
 * Mutations.run(ImageFuzzer.seeds(), 2000, ImageFuzzer::fuzzerTestOneInput);
 * }</pre>
 */
public final class Mutations {
  private static final long[] EDGE_VALUES = {
    0, 1, -1, 0x7f, 0x80, 0x7fff, 0x8000, Integer.MAX_VALUE, 1L << 31, Long.MAX_VALUE, 1L << 63
  };

  private Mutations() {}

  /** Code that must survive any input. */
  public interface Target {
    /** Fails by throwing anything at all. */
    void accept(byte[] input) throws Exception;
  }

  /** Gives the target each seed, then {@code rounds} damaged copies: the same ones every time. */
  public static void run(List<byte[]> seeds, int rounds, Target target) {
    Random random = new Random(1);
    for (int i = 0; i < seeds.size() + rounds; i++) {
      byte[] seed = seeds.get(i % seeds.size());
      byte[] input = i < seeds.size() ? seed : mutate(seed, random);
      try {
        target.accept(input.clone());
      } catch (Exception | AssertionError | VirtualMachineError e) {
        throw new AssertionError("input " + i + " failed, and " + save(input), e);
      }
    }
  }

  /** A copy of {@code seed} with one to four random changes. */
  public static byte[] mutate(byte[] seed, Random random) {
    byte[] bytes = seed.clone();
    for (int left = 1 + random.nextInt(4); left > 0 && bytes.length > 0; left--) {
      bytes = change(bytes, random);
    }
    return bytes;
  }

  private static byte[] change(byte[] bytes, Random random) {
    // Headers deserve more than their share.
    int at = random.nextInt(random.nextInt(8) == 0 ? Math.min(bytes.length, 256) : bytes.length);
    int span = 1 + random.nextInt(Math.min(bytes.length - at, 32));
    // Most changes keep the length, since moving the rest spoils every offset in a binary format.
    switch (random.nextInt(20)) {
      case 0 -> {
        return Arrays.copyOf(bytes, at);
      }
      case 1 -> {
        return splice(bytes, at, at + span);
      }
      case 2 -> {
        return splice(bytes, at + span, at);
      }
      case 3, 4 ->
          System.arraycopy(bytes, random.nextInt(bytes.length - span + 1), bytes, at, span);
      case 5, 6, 7, 8, 9 -> {
        long value = EDGE_VALUES[random.nextInt(EDGE_VALUES.length)];
        int width = 1 << random.nextInt(4);
        for (int i = 0, start = at & -width; i < width && start + i < bytes.length; i++) {
          bytes[start + i] = (byte) (value >> (8 * i));
        }
      }
      case 10, 11, 12, 13, 14 -> bytes[at] = (byte) (bytes[at] ^ 1 << random.nextInt(8));
      default -> bytes[at] = (byte) random.nextInt(256);
    }
    return bytes;
  }

  /** The bytes before {@code end}, then those from {@code resume} on. */
  private static byte[] splice(byte[] bytes, int end, int resume) {
    byte[] result = Arrays.copyOf(bytes, end + bytes.length - resume);
    System.arraycopy(bytes, resume, result, end, bytes.length - resume);
    return result;
  }

  private static String save(byte[] input) {
    try {
      Path file = Files.createTempFile("emu-mutation-", ".bin");
      return "is saved as " + Files.write(file, input);
    } catch (IOException e) {
      return "could not be saved: " + e;
    }
  }
}
