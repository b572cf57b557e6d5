package emu.internal.grader.checkfile;

import emu.internal.grader.Resemblance;
import emu.internal.machine.SetupException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A TOML table whose values are taken by type, and whose complaints name the line. */
final class Table {
  /** A value in a list, with its own line. */
  record Item<T>(T value, int line) {}

  private final Path file;
  private final TomlTable toml;
  private final int line;
  private final @Nullable Table defaults;

  Table(Path file, TomlTable toml, int line, @Nullable Table defaults) {
    this.file = file;
    this.toml = toml;
    this.line = line;
    this.defaults = defaults;
  }

  /** This table, taking the keys that it lacks from another. */
  Table over(@Nullable Table other) {
    return new Table(file, toml, line, other);
  }

  void allowOnly(String where, List<String> keys) throws SetupException {
    for (String key : toml.keySet()) {
      if (!keys.contains(key)) {
        int nearest = Resemblance.nearest(key.toLowerCase(Locale.ROOT), keys);
        String guess = nearest < 0 ? "" : "did you mean '" + keys.get(nearest) + "'? ";
        String known = "its keys are " + String.join(", ", keys);
        throw error(key, "'" + key + "' is not a key of " + where + "; " + guess + known);
      }
    }
  }

  boolean has(String key) {
    return get(key) != null;
  }

  @Nullable Object get(String key) {
    Object value = toml.get(List.of(key));
    return value == null && defaults != null ? defaults.get(key) : value;
  }

  @Nullable String text(String key) throws SetupException {
    return as(key, String.class, "text in quotes");
  }

  String text(String key, String fallback) throws SetupException {
    String text = text(key);
    return text == null ? fallback : text;
  }

  boolean flag(String key) throws SetupException {
    return Boolean.TRUE.equals(as(key, Boolean.class, "true or false, without quotes"));
  }

  long integer(String key, long fallback, long least, long most) throws SetupException {
    Long value = as(key, Long.class, "a whole number, without quotes");
    if (value != null && (value < least || value > most)) {
      String range = most == Long.MAX_VALUE ? least + " or more" : "from " + least + " to " + most;
      throw error(key, "'" + key + "' must be " + range);
    }
    return value == null ? fallback : value;
  }

  double number(String key, double fallback) throws SetupException {
    Number value = as(key, Number.class, "a number, without quotes or a unit");
    if (value != null && !(value.doubleValue() >= 0 && value.doubleValue() <= 1e9)) {
      throw error(key, "'" + key + "' must be from 0 to 1000000000");
    }
    return value == null ? fallback : value.doubleValue();
  }

  double seconds(String key, double fallback) throws SetupException {
    double seconds = number(key, fallback);
    if (seconds == 0) {
      throw error(key, "'" + key + "' must be a number of seconds above zero");
    }
    return seconds;
  }

  /** One of an enum's constants, in lower case and with hyphens. */
  <E extends Enum<E>> @Nullable E choice(String key, Class<E> type) throws SetupException {
    String text = text(key);
    List<String> words = new ArrayList<>();
    for (E constant : type.getEnumConstants()) {
      String word = constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
      if (word.equalsIgnoreCase(text)) {
        return constant;
      }
      words.add(word);
    }
    if (text != null) {
      throw error(key, "'" + key + "' must be one of " + String.join(", ", words));
    }
    return null;
  }

  @Nullable Path path(String key) throws SetupException {
    String text = text(key);
    return text == null ? null : path(new Item<>(text, lineOf(key)));
  }

  Path path(Item<String> name) throws SetupException {
    if (name.value.isBlank() || name.value.chars().anyMatch(c -> c < ' ' || c == '\\')) {
      throw error(name.line, "this is not a file name; write one like \"bin/ucore.img\", with /");
    }
    try {
      return Path.of(name.value);
    } catch (InvalidPathException e) {
      throw error(name.line, "this file name is not possible in this locale; set LANG=C.UTF-8");
    }
  }

  List<Item<String>> texts(String key) throws SetupException {
    return list(key, String.class, "a list of texts, such as [\"one\", \"two\"]");
  }

  @Nullable Table table(String key) throws SetupException {
    TomlTable table = as(key, TomlTable.class, "one table, with single brackets or braces");
    return table == null ? null : new Table(file, table, lineOf(key), null);
  }

  List<Table> tables(String key) throws SetupException {
    return list(key, TomlTable.class, "a list of tables, each under [[double brackets]]").stream()
        .map(item -> new Table(file, item.value, item.line, null))
        .toList();
  }

  /** A value by itself counts as a list of one. */
  private <T> List<Item<T>> list(String key, Class<T> type, String wanted) throws SetupException {
    if (!(get(key) instanceof TomlArray array)) {
      T value = as(key, type, wanted);
      return value == null ? List.of() : List.of(new Item<>(value, lineOf(key)));
    }
    List<Item<T>> items = new ArrayList<>();
    for (int i = 0; i < array.size(); i++) {
      int itemLine = array.inputPositionOf(i).line();
      if (!type.isInstance(array.get(i))) {
        throw error(itemLine, "'" + key + "' must be " + wanted);
      }
      items.add(new Item<>(type.cast(array.get(i)), itemLine));
    }
    return items;
  }

  private <T> @Nullable T as(String key, Class<T> type, String wanted) throws SetupException {
    Object value = get(key);
    if (value != null && !type.isInstance(value)) {
      throw error(key, "'" + key + "' must be " + wanted);
    }
    return type.cast(value);
  }

  private int lineOf(String key) {
    TomlPosition position = toml.inputPositionOf(List.of(key));
    if (position != null) {
      return position.line();
    }
    return defaults != null && defaults.has(key) ? defaults.lineOf(key) : line;
  }

  /** A complaint at the key's line, or at the table's if the key is absent. */
  SetupException error(String key, String problem) {
    return error(lineOf(key), problem);
  }

  SetupException error(int atLine, String problem) {
    return new SetupException(file + ":" + atLine + ": " + problem);
  }
}
