package emu.internal.grader.classroom;

import emu.internal.machine.SetupException;
import java.util.List;
import java.util.stream.IntStream;

/** One of {@code count} even shares of a class, numbered from 1. */
public record Shard(int number, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  public static Shard parse(String text) throws SetupException {
    if (text.matches("[0-9]{1,6}/[0-9]{1,6}")) {
      String[] parts = text.split("/", -1);
      Shard shard = new Shard(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
      if (shard.number >= 1 && shard.number <= shard.count) {
        return shard;
      }
    }
    throw new SetupException("--shard takes I/N with I from 1 to N, such as 2/4, not " + text);
  }

  public <T> List<T> of(List<T> all) {
    return IntStream.range(0, all.size())
        .filter(i -> i % count == number - 1)
        .mapToObj(all::get)
        .toList();
  }
}
