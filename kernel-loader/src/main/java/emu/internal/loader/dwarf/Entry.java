package emu.internal.loader.dwarf;

import org.jspecify.annotations.Nullable;

/** A debugging information entry: a tag with attributes (2.1). */
final class Entry {
  private static final int LONGEST_ORIGIN_CHAIN = 8;

  final Unit unit;

  /** The position after the attributes, where any children start. */
  final int end;

  private final Abbreviation shape;
  private final int[] forms;
  private final long[] values;

  Entry(Unit unit, Abbreviation shape, Cursor in) {
    this.unit = unit;
    this.shape = shape;
    unit.sections.spend(shape.forms.length); // Some forms take no bytes.
    forms = shape.forms.clone();
    values = shape.constants.clone();
    for (int i = 0; i < forms.length; i++) {
      if (forms[i] == Form.INDIRECT) {
        forms[i] = (int) in.uleb();
      }
      if (forms[i] != Form.IMPLICIT_CONST) {
        values[i] = Form.read(in, forms[i], unit.version);
      }
    }
    end = in.position();
  }

  /** Pays for the heap that this takes, roughly. */
  void payToKeep() {
    unit.sections.spend(96 + 12L * forms.length);
  }

  int tag() {
    return shape.tag;
  }

  boolean hasChildren() {
    return shape.hasChildren;
  }

  boolean has(int attribute) {
    return indexOf(attribute) >= 0;
  }

  boolean flag(int attribute) {
    return number(attribute, 0) != 0;
  }

  /** 0 if the attribute is absent. */
  int form(int attribute) {
    int index = indexOf(attribute);
    return index < 0 ? 0 : forms[index];
  }

  /** The value as it is stored, whatever its form. */
  long number(int attribute, long otherwise) {
    int index = indexOf(attribute);
    return index < 0 ? otherwise : values[index];
  }

  /** The value, unless it is absent or is worked out at run time. */
  long constant(int attribute, long otherwise) {
    return Form.isConstant(form(attribute)) ? number(attribute, 0) : otherwise;
  }

  /** 0 if the attribute is absent. */
  long address(int attribute) {
    long value = number(attribute, 0);
    return has(attribute) && form(attribute) != Form.ADDR ? unit.indexedAddress(value) : value;
  }

  /** Empty if the entry has no name of its own. */
  String name() {
    int form = form(Attribute.NAME);
    long value = number(Attribute.NAME, 0);
    if (Form.isStringIndex(form)) {
      value = unit.indexedOffset(".debug_str_offsets", Attribute.STR_OFFSETS_BASE, value);
      form = Form.STRP;
    }
    return Form.string(unit.sections, unit.bytes, form, value);
  }

  /** The entry that an attribute refers to; null if the attribute is absent. */
  @Nullable Entry follow(int attribute) {
    int form = form(attribute);
    if (form == 0) {
      return null;
    } else if (form == Form.REF_ADDR) {
      return unit.owner.entryAt(number(attribute, 0));
    } else if (Form.isUnitReference(form)) {
      return unit.entryAt(unit.start + number(attribute, 0));
    }
    throw new MalformedException("reference to another file");
  }

  /** The entry that this is an instance or the definition of, which holds the name (3.3.8). */
  Entry origin() {
    Entry entry = this;
    for (int i = 0; i < LONGEST_ORIGIN_CHAIN; i++) {
      Entry next = entry.follow(Attribute.ABSTRACT_ORIGIN);
      next = next != null ? next : entry.follow(Attribute.SPECIFICATION);
      if (next == null) {
        break;
      }
      entry = next;
    }
    return entry;
  }

  private int indexOf(int attribute) {
    unit.sections.spend(forms.length / 16);
    for (int i = 0; i < forms.length; i++) {
      if (shape.names[i] == attribute) {
        return i;
      }
    }
    return -1;
  }
}
