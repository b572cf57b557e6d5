// The three pictures: the call's surroundings, the map of pages, and the plot.

const STYLE = getComputedStyle(document.documentElement);
const colour = (name) => STYLE.getPropertyValue('--' + name);
const MAP_MARGIN = 84;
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

// Few enough bytes that the call's own block can be seen, with its neighbours.
function detailRange(view, moment) {
  const { call, whole } = moment;
  const size = Math.max(1, call.end - call.start);
  if (!view.section.inPages) {
    const reach = Math.max(4 * size, 256);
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
      box(block, top, 34, 'tail', '');
      box({ start: block.start, end: block.used }, top, 34, fill, `p[${block.block}]`, 'white');
    }
    if (live.includes(moment.call)) {
      // Half height where it covers another block, so that both show.
      const { call } = moment;
      const inset = moment.before.some((block) => overlaps(block, call)) ? 17 : 0;
      box(call, top + inset, 34 - inset, 'tail', '');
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

// All of RAM for a page allocator. Objects take little room, so only the rows that they touch.
function mapLayout(view, width) {
  const room = width - MAP_MARGIN;
  const starts = [];
  let columns = 256;
  let perCell = PAGE;
  if (view.section.inPages) {
    const end = Math.max(...view.arena.map((span) => span.end));
    while ((end - view.ram.start) / perCell > 65536) perCell *= 2;
    for (let at = view.ram.start; at < end; at += columns * perCell) starts.push(at);
  } else {
    columns = 32;
    const touched = new Set();
    for (const call of view.calls.filter((c) => c.start >= 0)) {
      const row = columns * PAGE;
      for (let at = roundDown(call.start, row); at < call.end; at += row) touched.add(at);
    }
    starts.push(...[...touched].sort((a, b) => a - b));
  }
  const rowHeight = Math.max(2, Math.min(26, Math.floor(280 / Math.max(1, starts.length))));
  return { starts, rowBytes: columns * perCell, room, rowHeight, rows: new Map(starts.map((at, i) => [at, i])) };
}

function drawMap(canvas, view, moment) {
  const layout = mapLayout(view, canvas.clientWidth);
  const { starts, rowBytes, room, rowHeight } = layout;
  const [pen] = begin(canvas, starts.length * rowHeight + 12);
  const top = (row) => 6 + row * rowHeight;
  const pieces = (span, draw) => {
    for (let at = roundDown(span.start, rowBytes); at < span.end; at += rowBytes) {
      if (!layout.rows.has(at)) continue;
      const from = (Math.max(span.start, at) - at) / rowBytes;
      const to = (Math.min(span.end, at + rowBytes) - at) / rowBytes;
      draw(MAP_MARGIN + from * room, top(layout.rows.get(at)), (to - from) * room);
    }
  };
  const paint = (span, fill) => {
    pen.fillStyle = colour(fill);
    pieces(span, (x, y, length) => pen.fillRect(x, y, Math.max(length, 0.5), rowHeight - (rowHeight > 5 ? 2 : 0)));
  };
  starts.forEach((start) => paint({ start, end: start + rowBytes }, view.arena.length > 0 ? 'reserved' : 'free'));
  view.arena.forEach((span) => paint(span, 'free'));
  moment.after.forEach((block) => paint(block, 'tail'));
  moment.after.forEach((block) => paint({ start: block.start, end: block.used }, blockColour(block, moment)));
  if (!view.section.inPages) {
    pen.fillStyle = 'white';
    for (let at = 0; at < rowBytes; at += PAGE) {
      pen.fillRect(MAP_MARGIN + (at / rowBytes) * room - 1, 0, 1, top(starts.length));
    }
  }
  const every = 2 ** Math.ceil(Math.log2((rowHeight > 12 ? 1 : 32) / rowHeight));
  starts.forEach((start, row) => row % Math.max(1, every) === 0 && label(pen, hex(start), 0, top(row) + rowHeight / 2));
  if (moment.placed) {
    // A ring, since one page of 32,768 is too small to notice.
    const ink = moment.failing ? 'fault' : 'current';
    paint(moment.call, ink);
    pen.strokeStyle = colour(ink);
    pen.lineWidth = 2;
    pieces({ start: moment.call.start, end: moment.call.start + 1 }, (x, y) => {
      pen.beginPath();
      pen.arc(x + 1, y + rowHeight / 2, Math.max(9, rowHeight / 2), 0, 2 * Math.PI);
      pen.stroke();
    });
  }
}

// The address under the pointer, if there is one.
function addressAt(canvas, view, event) {
  const { starts, rowBytes, room, rowHeight } = mapLayout(view, canvas.clientWidth);
  const start = starts[Math.floor((event.offsetY - 6) / rowHeight)];
  if (start === undefined || event.offsetX < MAP_MARGIN) return undefined;
  return start + roundDown(((event.offsetX - MAP_MARGIN) / room) * rowBytes, view.unit);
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
