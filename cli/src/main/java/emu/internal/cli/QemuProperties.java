package emu.internal.cli;

import emu.internal.machine.SetupException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The value of a QEMU option, such as {@code loader,file=a.img,addr=0x80200000}. The caller takes
 * the properties that it knows, and {@link #finish} refuses the rest, so none is lost in silence.
 */
final class QemuProperties {
  private static final List<String> TRUE = List.of("on", "yes", "true", "y");
  private static final List<String> FALSE = List.of("off", "no", "false", "n");

  private final String source;
  private final Map<String, String> values = new LinkedHashMap<>();

  /** A first item with no {@code =} is the value of {@code impliedKey}; later ones mean "on". */
  QemuProperties(String option, String text, String impliedKey) {
    source = option + " " + text;
    StringBuilder item = new StringBuilder();
    for (int i = 0; i <= text.length(); i++) {
      if (text.startsWith(",,", i)) {
        item.append(text.charAt(i++));
      } else if (i < text.length() && text.charAt(i) != ',') {
        item.append(text.charAt(i));
      } else if (!item.isEmpty()) {
        add(item.toString(), impliedKey);
        item.setLength(0);
      }
    }
  }

  private void add(String item, String impliedKey) {
    int equals = item.indexOf('=');
    if (equals >= 0) {
      values.put(item.substring(0, equals), item.substring(equals + 1));
    } else if (values.isEmpty() && !impliedKey.isEmpty()) {
      values.put(impliedKey, item);
    } else {
      values.put(item, "on");
    }
  }

  @Nullable String take(String key) {
    return values.remove(key);
  }

  String require(String key) throws SetupException {
    String value = take(key);
    if (value == null || value.isEmpty()) {
      throw refusal("add " + key + "=...");
    }
    return value;
  }

  boolean takeSwitch(String key, boolean otherwise) throws SetupException {
    String value = take(key);
    return value == null ? otherwise : isOn(key, value);
  }

  boolean isOn(String key, String value) throws SetupException {
    if (!TRUE.contains(value) && !FALSE.contains(value)) {
      throw refusal(key + " is on or off, not '" + value + "'");
    }
    return TRUE.contains(value);
  }

  /** Takes a switch that may only say what is so already. */
  void takeFixedSwitch(String key, boolean state) throws SetupException {
    if (takeSwitch(key, state) != state) {
      throw refusal(key + " is always " + (state ? "on" : "off") + " in emu; leave it out");
    }
  }

  /** Takes a property that, if it is given, must have one of these values. */
  void takeOneOf(String key, String... allowed) throws SetupException {
    String value = take(key);
    if (value != null && !List.of(allowed).contains(value)) {
      throw refusal("emu has no " + key + " '" + value + "'; use " + String.join(" or ", allowed));
    }
  }

  /** Takes a number written as in C. */
  long takeNumber(String key, long otherwise) throws SetupException {
    String value = take(key);
    if (value == null) {
      return otherwise;
    }
    try {
      if (value.startsWith("0x") || value.startsWith("0X")) {
        return Long.parseUnsignedLong(value.substring(2), 16);
      }
      return Long.parseUnsignedLong(value, value.startsWith("0") ? 8 : 10);
    } catch (NumberFormatException e) {
      throw refusal(key + " must be a number, not '" + value + "'");
    }
  }

  void finish() throws SetupException {
    if (!values.isEmpty()) {
      String key = values.keySet().iterator().next();
      throw refusal("emu does not support '" + key + "' here; leave it out");
    }
  }

  SetupException refusal(String reason) {
    return new SetupException(source + ": " + reason);
  }
}
