// The controls. Text from the kernel only ever goes into textContent.

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId('data').textContent);
const LISTED_CALLS = 13;
const views = report.sections.flatMap((section) => section.runs.map((run) => viewOf(section, run)));
let view;
let moment;
let timer;

function viewOf(section, run) {
  const unit = section.inPages ? PAGE : 1;
  const calls = run.calls.map((call) => readCall(call, unit));
  const ram = { start: report.ram[0], end: report.ram[0] + report.ram[1] };
  return { section, run, unit, calls, arena: arenaOf(section), ram };
}

function element(tag, text, className = '') {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function inC(call) {
  const { section } = view;
  if (!call.frees) {
    const answer = call.start >= 0 ? hex(call.start) : call.start === NULL ? 'NULL' : 'no usable answer';
    return `p[${call.block}] = ${section.alloc}(${section.allocTakesSize ? call.size : ''}) \u2192 ${answer}`;
  }
  const unnamed = call.start >= 0 ? hex(call.start) : call.start === NULL ? 'NULL' : '?';
  const block = call.block >= 0 ? `p[${call.block}]` : unnamed;
  return `${section.free}(${block}${section.freeTakesSize ? ', ' + call.size : ''})`;
}

function choose(chosen, made) {
  view = chosen;
  const { section, run } = view;
  view.map ??= mapLayout(view);
  pause();
  byId('scale').textContent = `that these calls touch, ${number(view.map.rowBytes / PAGE)} to a row`;
  views.forEach((each) => each.button.setAttribute('aria-pressed', each === view));
  byId('title').textContent = section.title;
  byId('finding').hidden = run.fault === null;
  for (const part of ['headline', 'introduction', 'code']) {
    byId(part).textContent = run.fault?.[part] ?? '';
  }
  const lists = { figures: run.figures, inferred: section.inferred, warnings: section.warnings };
  for (const [id, texts] of Object.entries(lists)) {
    byId(id).replaceChildren(...texts.map((text) => element('li', text)));
  }
  byId('slider').max = view.calls.length;
  go(made ?? (run.fault !== null ? view.calls.length : Math.ceil(view.calls.length / 2)));
}

function go(wanted) {
  const made = Math.max(0, Math.min(view.calls.length, wanted));
  moment = momentOf(view, made);
  const { call, failing } = moment;
  byId('slider').value = made;
  byId('position').textContent = `call ${number(made)} of ${number(view.calls.length)}`;
  byId('call').className = failing ? 'fault' : '';
  byId('call').textContent =
    call === undefined ? '' : `${inC(call)}  \u00b7  ${failing ? view.run.name : count(call.cost, 'instruction')}`;
  byId('change').textContent = describeChange(view, moment);
  const share = (series) => ((call?.[series] ?? 0) / 10).toFixed(1) + '%';
  const external = view.section.inPages ? 'free pages outside the longest free run' : 'unused room in occupied pages';
  byId('external').textContent = `external, ${share('external')}: ${external}`;
  byId('internal').textContent = `internal, ${share('internal')}: held but not asked for`;
  listCalls(made);
  drawDetail(byId('detail'), view, moment);
  drawMap(byId('map'), view, moment);
  drawPlot(byId('plot'), view, moment);
}

function listCalls(made) {
  const first = Math.max(0, Math.min(made - (LISTED_CALLS + 1) / 2, view.calls.length - LISTED_CALLS));
  const items = view.calls.slice(first, first + LISTED_CALLS).map((call, i) => {
    const position = first + i + 1;
    const failing = view.run.fault !== null && position === view.calls.length;
    const item = element('li', `${String(position).padStart(4)}  ${inC(call)}`, failing ? 'fault' : '');
    item.toggleAttribute('aria-current', position === made);
    item.onclick = () => go(position);
    return item;
  });
  byId('calls').replaceChildren(...items);
}

function pause() {
  clearInterval(timer);
  timer = undefined;
  byId('play').textContent = 'Play';
}

function play() {
  if (moment.made === view.calls.length) go(0);
  byId('play').textContent = 'Pause';
  const advance = () => (moment.made < view.calls.length ? go(moment.made + 1) : pause());
  timer = setInterval(advance, view.calls.length > 50 ? 60 : 700);
}

function point(event) {
  const address = addressAt(byId('map'), view, event);
  const block = moment.after.find((b) => b.start <= address && address < b.end);
  const owner = block === undefined ? '' : `, in p[${block.block}]`;
  byId('pointed').textContent = address === undefined ? '' : hex(address) + owner;
}

// A link such as report.html#run=1&call=40 opens at that call.
function followLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  const faulty = views.find((each) => each.run.fault !== null);
  const made = Number.parseInt(link.get('call'), 10);
  choose(views[Number.parseInt(link.get('run'), 10) - 1] ?? faulty ?? views[0], Number.isNaN(made) ? undefined : made);
}

function start() {
  const words = new Set(views.filter((each) => each.run.fault !== null).map((each) => each.run.name));
  document.title = `${report.kernel}: allocator report`;
  byId('kernel').textContent = report.kernel;
  byId('verdict').textContent = words.size > 0 ? 'fault: ' + [...words].join(', ') : report.summary;
  byId('verdict').className = words.size > 0 ? 'fault' : '';
  for (const swatch of document.querySelectorAll('[data-colour]')) {
    swatch.style.setProperty('--swatch', colour(swatch.dataset.colour));
  }
  for (const section of report.sections) {
    byId('runs').append(element('span', section.inPages ? 'Pages' : 'Objects'));
    for (const each of views.filter((v) => v.section === section)) {
      each.button = element('button', each.run.name, each.run.fault !== null ? 'fault' : '');
      each.button.onclick = () => choose(each);
      byId('runs').append(each.button);
    }
  }
  byId('slider').oninput = (event) => go(Number(event.target.value));
  byId('back').onclick = () => go(moment.made - 1);
  byId('forward').onclick = () => go(moment.made + 1);
  byId('play').onclick = () => (timer === undefined ? play() : pause());
  byId('plot').onclick = (event) => go(callAt(byId('plot'), view, event));
  byId('map').onmousemove = point;
  document.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step !== undefined && event.target !== byId('slider')) go(moment.made + step);
  };
  window.onresize = () => go(moment.made);
  window.onhashchange = followLink;
  followLink();
}

start();
