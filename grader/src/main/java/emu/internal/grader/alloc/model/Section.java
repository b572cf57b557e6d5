package emu.internal.grader.alloc.model;

import java.util.ArrayList;
import java.util.List;

/** All that was learnt about one allocator. A kernel may have two: for pages and for objects. */
public final class Section {
  /** The calls of one workload. */
  public record Timeline(String name, List<Call> calls) {}

  public final String name;
  public final Api api;

  /** The design that was inferred, a fact each. */
  public final List<String> inferred = new ArrayList<>();

  public final List<String> warnings = new ArrayList<>();
  public final List<Finding> findings = new ArrayList<>();

  /** The workloads worth drawing. Costs are taken from the first. */
  public final List<Timeline> timelines = new ArrayList<>();

  /** The physical page numbers that the allocator can hand out, in order. */
  public final List<Span> arena = new ArrayList<>();

  /** Whether each span of the arena is a block that splits in halves. */
  public boolean halves;

  public long callsMade;

  public Section(String name, Api api) {
    this.name = name;
    this.api = api;
  }
}
