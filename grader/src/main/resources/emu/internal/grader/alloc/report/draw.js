// The three pictures: the call's surroundings, the map of pages, and the plot.

const STYLE = getComputedStyle(document.documentElement);
const colour = (name) => STYLE.getPropertyValue('--' + name);
const MAP_MARGIN = 84;
const MAP_PADDING = 8;
const MAP_GAP = 6;
const PLOT_MARGIN = 44;

function begin(canvas, height) {
  const width = canvas.clientWidth;
  canvas.style.height = height + 'px';
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = '11px ' + colour('mono');
  pen.textBaseline = 'middle';
  return [pen, width];
}

function label(pen, text, x, y, align = 'left', ink = colour('quiet')) {
  pen.textAlign = align;
  pen.fillStyle = ink;
  pen.fillText(text, x, y);
}

function blockColour(block, moment) {
  if (block === moment.call) return moment.failing ? 'fault' : 'current';
  return block.block % 2 === 0 ? 'live' : 'other';
}

function tailColour(block, moment) {
  return block === moment.call ? blockColour(block, moment) + '-tail' : 'tail';
}

// Few enough bytes that the call's own block can be seen, with its neighbours.
function detailRange(view, moment) {
  const { call, whole } = moment;
  const size = Math.max(1, call.end - call.start);
  if (!view.section.inPages) {
    const reach = Math.max(2 * size, 96);
    const start = Math.max(roundDown(call.start, PAGE), roundDown(call.start - 2 * reach, 64));
    return { start, end: Math.min(roundUp(call.end + 1, PAGE) + reach / 8, call.end + 2 * reach) };
  }
  const focus = whole !== undefined && whole.end - whole.start <= 32 * size ? whole : call;
  const length = Math.max(focus.end - focus.start, size);
  const margin = roundUp(focus === call ? 4 * size : Math.max(length / 4, 2 * PAGE), PAGE);
  const extra = focus === call && whole !== undefined ? 4 * margin : 0;
  const upwards = whole === undefined || whole.end - call.end >= call.start - whole.start;
  return {
    start: Math.min(focus.start, call.start) - margin - (upwards ? 0 : extra),
    end: Math.max(focus.end, call.end) + margin + (upwards ? extra : 0),
  };
}

function drawDetail(canvas, view, moment) {
  const [pen, width] = begin(canvas, 104);
  if (!moment.placed) {
    drawFreeSizes(pen, width, view, moment);
    return;
  }
  const range = detailRange(view, moment);
  const left = 52;
  const clamp = (address) => Math.min(range.end, Math.max(range.start, address));
  const x = (address) => left + ((clamp(address) - range.start) / (range.end - range.start)) * (width - left);
  const box = (span, top, height, fill, text, ink) => {
    if (!overlaps(span, range)) return;
    const length = x(span.end) - x(span.start);
    pen.fillStyle = colour(fill);
    pen.fillRect(x(span.start), top, Math.max(1, length - 1), height);
    if (fill === 'free' && text !== '') {
      pen.strokeStyle = colour('edge');
      pen.strokeRect(x(span.start) + 0.5, top + 0.5, Math.max(1, length - 2), height - 1);
    }
    if (pen.measureText(text).width < length - 4) {
      label(pen, text, x(span.start) + length / 2, top + height / 2, 'center', ink);
    }
  };
  const rows = [['before', moment.before, moment.freeBefore], ['after', moment.after, moment.freeAfter]];
  rows.forEach(([name, live, free], row) => {
    const top = 4 + row * 42;
    label(pen, name, 0, top + 17);
    box(range, top, 34, view.section.inPages ? 'reserved' : 'free', '');
    free.forEach((span) => box(span, top, 34, 'free', number((span.end - span.start) / PAGE), '#2c5c36'));
    for (const block of live.filter((b) => b !== moment.call)) {
      const fill = moment.call.frees && overlaps(block, moment.call) ? 'current' : blockColour(block, moment);
      box(block, top, 34, fill === 'current' ? 'current-tail' : 'tail', '');
      box({ start: block.start, end: block.used }, top, 34, fill, `p[${block.block}]`, 'white');
    }
    if (live.includes(moment.call)) {
      // Half height where it covers another block, so that both show.
      const { call } = moment;
      const inset = moment.before.some((block) => overlaps(block, call)) ? 17 : 0;
      box(call, top + inset, 34 - inset, tailColour(call, moment), '');
      box({ start: call.start, end: call.used }, top + inset, 34 - inset, blockColour(call, moment), `p[${call.block}]`, 'white');
    }
  });
  const marks = [moment.call.start];
  if (!view.section.inPages && range.end - range.start < 8 * PAGE) {
    for (let page = roundUp(range.start, PAGE); page < range.end; page += PAGE) marks.push(page);
  }
  const labelled = [];
  for (const address of marks) {
    const boundary = address % PAGE === 0 && !view.section.inPages;
    pen.fillStyle = colour('ink');
    pen.fillRect(x(address) - 1, boundary ? 0 : 81, 1, boundary ? 88 : 7);
    if (labelled.every((other) => Math.abs(other - x(address)) > 80)) {
      labelled.push(x(address));
      label(pen, hex(address), Math.min(x(address), width - 36), 96, 'center');
    }
  }
}

// With no block to show, what matters is what could have been had.
function drawFreeSizes(pen, width, view, moment) {
  const sizes = moment.freeAfter.map((free) => (free.end - free.start) / PAGE).sort((a, b) => b - a);
  const first = moment.call === undefined ? 'No call has been made yet.' : 'This call gave no block.';
  pen.font = '13px system-ui, sans-serif';
  label(pen, first, width / 2, 40, 'center');
  if (view.section.inPages) {
    const largest = sizes.slice(0, 6).map(number).join(', ') + (sizes.length > 6 ? ', \u2026' : '');
    const text = sizes.length === 0 ? 'No page is free.' : `Free blocks, if fully merged: ${largest} pages.`;
    label(pen, text, width / 2, 62, 'center');
  }
}

// The rows that these calls touch; if there are none, the row where the arena starts.
function touchedRows(view, rowBytes) {
  const touched = new Set();
  for (const call of view.calls.filter((c) => c.start >= 0)) {
    const end = Math.min(Math.max(call.end, call.start + 1), view.ram.end + PAGE);
    for (let at = roundDown(call.start, rowBytes); at < end; at += rowBytes) touched.add(at);
  }
  if (touched.size === 0) touched.add(roundDown(view.arena[0]?.start ?? view.ram.start, rowBytes));
  return [...touched].sort((a, b) => a - b);
}

// Rows are as short as will fit, so that a few calls fill the map. A gap stands for rows left out.
function mapLayout(view) {
  let rowBytes = (view.section.inPages ? 32 : 2) * PAGE;
  let starts = touchedRows(view, rowBytes);
  while (starts.length > (rowBytes < 256 * PAGE ? 16 : 64)) {
    rowBytes *= 2;
    starts = touchedRows(view, rowBytes);
  }
  const rowHeight = Math.max(3, Math.min(24, Math.floor(208 / starts.length)));
  const tops = new Map();
  let bottom = MAP_PADDING;
  for (const start of starts) {
    if (tops.size > 0 && !tops.has(start - rowBytes)) bottom += MAP_GAP;
    tops.set(start, bottom);
    bottom += rowHeight;
  }
  return { rowBytes, rowHeight, tops, height: bottom + MAP_PADDING };
}

function drawMap(canvas, view, moment) {
  const { rowBytes, rowHeight, tops, height } = view.map;
  const [pen, width] = begin(canvas, height);
  const room = width - MAP_MARGIN;
  const x = (offset) => MAP_MARGIN + (offset / rowBytes) * room;
  const thickness = rowHeight - (rowHeight > 5 ? 2 : 0);
  const paint = (span, fill) => {
    pen.fillStyle = colour(fill);
    for (const [start, top] of tops) {
      const from = Math.max(span.start - start, 0);
      const to = Math.min(span.end - start, rowBytes);
      if (from < to) pen.fillRect(x(from), top, Math.max(x(to) - x(from), 0.5), thickness);
    }
  };
  paint({ start: 0, end: Infinity }, view.arena.length > 0 ? 'reserved' : 'free');
  view.arena.forEach((span) => paint(span, 'free'));
  const current = moment.placed ? [moment.call] : [];
  for (const block of [...moment.after, ...current]) {
    paint(block, tailColour(block, moment));
    paint({ start: block.start, end: block.used }, blockColour(block, moment));
  }
  if (x(PAGE) - x(0) >= 5) {
    pen.fillStyle = 'white';
    for (let at = PAGE; at < rowBytes; at += PAGE) pen.fillRect(Math.round(x(at)) - 1, 0, 1, height);
  }
  let labelled = -Infinity;
  for (const [start, top] of tops) {
    if (top - labelled >= (rowHeight >= 13 ? 13 : 24)) {
      label(pen, hex(start), 0, top + thickness / 2);
      labelled = top;
    }
  }
  for (const call of current) {
    // A ring, since one page of 32,768 is too small to notice.
    const row = roundDown(call.start, rowBytes);
    if (x(call.end - call.start) - x(0) < 10 || rowHeight < 10) {
      pen.strokeStyle = colour(blockColour(call, moment));
      pen.lineWidth = 2;
      pen.beginPath();
      pen.arc(x(call.start - row) + 1, tops.get(row) + thickness / 2, 8, 0, 2 * Math.PI);
      pen.stroke();
    }
  }
}

// The address under the pointer, if there is one.
function addressAt(canvas, view, event) {
  const { rowBytes, rowHeight, tops } = view.map;
  const row = [...tops].find(([, top]) => top <= event.offsetY && event.offsetY < top + rowHeight);
  if (row === undefined || event.offsetX < MAP_MARGIN) return undefined;
  const share = (event.offsetX - MAP_MARGIN) / (canvas.clientWidth - MAP_MARGIN);
  return row[0] + roundDown(share * rowBytes, view.unit);
}

function drawPlot(canvas, view, moment) {
  const [pen, width] = begin(canvas, 112);
  const peak = view.calls.reduce((most, call) => Math.max(most, call.external, call.internal), 0);
  const ceiling = Math.max(100, roundUp(peak, 100));
  const x = (made) => PLOT_MARGIN + (made / Math.max(1, view.calls.length)) * (width - PLOT_MARGIN - 2);
  const y = (share) => 104 - (share / ceiling) * 96;
  for (const share of [0, ceiling / 2, ceiling]) {
    pen.fillStyle = colour('line');
    pen.fillRect(PLOT_MARGIN, y(share), width, 1);
    label(pen, share / 10 + '%', PLOT_MARGIN - 8, y(share), 'right');
  }
  for (const [series, ink] of [['internal', 'current'], ['external', 'live']]) {
    pen.beginPath();
    view.calls.forEach((call, i) => pen.lineTo(x(i + 1), y(call[series])));
    pen.strokeStyle = colour(ink);
    pen.lineWidth = 1.5;
    pen.stroke();
  }
  pen.fillStyle = colour('ink');
  pen.fillRect(x(moment.made) - 0.5, 0, 1, 112);
  if (view.run.fault !== null) {
    pen.fillStyle = colour('fault');
    pen.fillRect(x(view.calls.length) - 1, 0, 3, 112);
    label(pen, view.run.name, x(view.calls.length) - 6, 18, 'right', colour('fault'));
  }
}

function callAt(canvas, view, event) {
  return Math.round(((event.offsetX - PLOT_MARGIN) / (canvas.clientWidth - PLOT_MARGIN - 2)) * view.calls.length);
}
