// What memory looks like after any number of calls. Addresses are physical, and in bytes.

const PAGE = 4096;
const NULL = -1;

const hex = (address) => '0x' + address.toString(16);
const number = (value) => value.toLocaleString('en');
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;
const roundDown = (value, unit) => Math.floor(value / unit) * unit;
const roundUp = (value, unit) => Math.ceil(value / unit) * unit;
const overlaps = (a, b) => a.start < b.end && b.start < a.end;

function readCall([frees, block, size, start, held, cost, external, internal], unit) {
  const end = start + held;
  const used = Math.min(end, start + size * unit);
  return { frees: frees === 1, block, size, start, used, end, cost, external, internal };
}

// The blocks that are live after the first `made` calls, in address order.
function liveAfter(calls, made) {
  let live = [];
  for (const call of calls.slice(0, made).filter((c) => c.start >= 0)) {
    if (!call.frees) {
      live.push(call);
      continue;
    }
    const whole = live.findLastIndex((b) => b.block === call.block && b.end <= call.end);
    if (whole >= 0) {
      live.splice(whole, 1);
    } else {
      live = live.flatMap((block) => without(block, call));
    }
  }
  return live.sort((a, b) => a.start - b.start);
}

// A kernel's own check may free the middle of a block.
function without(block, hole) {
  if (!overlaps(block, hole)) return [block];
  const below = { ...block, end: hole.start, used: Math.min(block.used, hole.start) };
  return [below, { ...block, start: hole.end }].filter((part) => part.start < part.end);
}

// The spans that a section manages. Outside a buddy system, adjacent ones are one.
function arenaOf(section) {
  const spans = [];
  for (const [first, pages] of section.arena) {
    const span = { start: first * PAGE, end: (first + pages) * PAGE };
    if (!section.halves && spans.at(-1)?.end === span.start) {
      spans.at(-1).end = span.end;
    } else {
      spans.push(span);
    }
  }
  return spans;
}

// The free blocks that a correct allocator would have, with everything merged that can be.
function freeBlocks(view, live) {
  return view.arena.flatMap((span) => (view.section.halves ? halves : gaps)(span, live));
}

function gaps(span, live) {
  const free = [];
  let start = span.start;
  for (const block of live.filter((b) => overlaps(b, span))) {
    if (block.start > start) free.push({ start, end: block.start });
    start = Math.max(start, block.end);
  }
  return start < span.end ? [...free, { start, end: span.end }] : free;
}

function halves(span, live) {
  const inside = live.filter((block) => overlaps(block, span));
  if (inside.length === 0) return [span];
  const full = inside.some((block) => block.start <= span.start && block.end >= span.end);
  if (full || span.end - span.start <= PAGE) return [];
  const middle = span.start + roundDown((span.end - span.start) / 2, PAGE);
  return [
    ...halves({ start: span.start, end: middle }, inside),
    ...halves({ start: middle, end: span.end }, inside),
  ];
}

// Everything that the page shows about the moment after `made` calls.
function momentOf(view, made) {
  const call = view.calls[made - 1];
  const failing = view.run.fault !== null && made === view.calls.length;
  const before = liveAfter(view.calls, Math.max(0, made - 1));
  const after = liveAfter(view.calls, made);
  const moment = { made, call, failing, before, after, freeBefore: [], freeAfter: [] };
  moment.placed = call !== undefined && call.start >= 0;
  if (view.section.inPages) {
    moment.freeBefore = freeBlocks(view, before);
    moment.freeAfter = freeBlocks(view, after);
  }
  // The free block that the call split, or that it merged into.
  const around = call?.frees ? moment.freeAfter : moment.freeBefore;
  moment.whole = moment.placed ? around.find((free) => overlaps(free, call)) : undefined;
  return moment;
}

function describeChange(view, { call, whole, freeBefore, freeAfter }) {
  if (whole === undefined || whole.start > call.start || whole.end < call.end) return '';
  const pages = (span) => (span.end - span.start) / PAGE;
  const others = (call.frees ? freeBefore : freeAfter).filter((free) => overlaps(free, whole));
  const partner = view.section.halves ? 'buddy' : 'neighbour';
  if (others.length === 0) return call.frees ? `no free ${partner} to merge with` : 'an exact fit';
  const sum = [call, ...others].sort((a, b) => a.start - b.start).map((s) => number(pages(s)));
  return call.frees
    ? `merges ${sum.join(' + ')} into ${count(pages(whole), 'page')}`
    : `splits ${count(pages(whole), 'page')} into ${sum.join(' + ')}`;
}
