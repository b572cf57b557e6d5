// Works an allocator report as a reader would. ReportPageTest adds it to the page.

const seen = [];
const see = (...values) => seen.push(...values);
const find = (selector) => document.querySelector(selector);
const text = (selector) => find(selector).textContent;
const click = (selector) => find(selector).click();
const press = (key) => document.body.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));

function slide(call) {
  find('#slider').value = call;
  find('#slider').dispatchEvent(new Event('input'));
}

// How many pixels of a canvas have one of the style sheet's colours.
function pixels(id, name) {
  const canvas = find('#' + id);
  const wanted = Number.parseInt(getComputedStyle(canvas).getPropertyValue('--' + name).trim().slice(1), 16);
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  let total = 0;
  for (let i = 0; i < data.length; i += 4) {
    if (((data[i] << 16) | (data[i + 1] << 8) | data[i + 2]) === wanted) total++;
  }
  return total;
}

// The pictures in which a colour shows.
const marked = (name) => ['detail', 'map', 'plot'].filter((id) => pixels(id, name) > 0).join(' ');

// Visits both ends of every run, so that any error in drawing them is seen.
function tour() {
  const buttons = document.querySelectorAll('nav button');
  for (const button of buttons) {
    button.click();
    [0, 1, find('#slider').max].forEach(slide);
  }
  return `${buttons.length} runs`;
}

function read(steps) {
  addEventListener('error', (event) => see('error: ' + event.message));
  addEventListener('load', steps);
  addEventListener('load', () => (document.body.dataset.seen = encodeURIComponent(seen.join('\n'))));
}
