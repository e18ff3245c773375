// The two pictures and the slider between them. Data only ever reaches the page as text or as a picture's source.
const $ = id => document.getElementById(id);
const data = JSON.parse($('data').textContent);
const rows = [...data.techniques, ...data.silhouettes].map((row, i) => ({ ...row, pictures: data.pictures[i] }));

const about = {
  'flat': 'Colour only, on the polygon.',
  'normal': 'Normal mapping lights the relief, but every point stays on the polygon.',
  'parallax': 'One height sample and one offset, which overshoots as the view flattens.',
  'offset-limited': 'Parallax mapping with the offset held to the depth: steadier, but too shallow.',
  'steep': 'Equal layers until the ray is under the surface, which leaves slices.',
  'occlusion': 'Layers, then a line through the last two samples. It steps over thin edges.',
  'relief': 'Layers, then bisection. It is precise where it hits, but steps over thin edges too.',
  'cone': 'Steps by baked cones, one filtered fetch each. It misses only what is thinner than its tolerance, in texels.',
  'exact': 'Skips empty space and solves each remaining cell, so it finds the true first hit.',
  'displaced': 'Real triangles. They differ from the traced surface within each cell, where the budget thins them, '
    + 'and where the mesh curves away from the tangent plane.',
  'silhouettes off': 'The exact search on each point’s tangent plane. The outline stays the polygon’s.',
  'silhouettes on': 'The ray follows the mesh’s curvature and may miss, so the outline shows the relief.',
};

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A group of buttons of which one is down.
function choice(id, labels, first, choose) {
  const buttons = labels.map((label, i) => element('button', { onclick: () => press(i) }, label));
  function press(index) {
    buttons.forEach((button, i) => button.setAttribute('aria-pressed', i === index));
    choose(index);
  }
  $(id).append(...buttons);
  press(first);
}

const isReal = row => row.technique === 'displaced';
const nameOf = row => isReal(row) ? 'real geometry' : row.label;
const percent = row => `${Number(row.wrongPercent.toPrecision(3))}%`;
const figures = row => `${percent(row)} wrong, ${row.gpuCost === null ? '' : `GPU cost ${Math.round(row.gpuCost)}, `}`
  + `${row.fetches.toFixed(1)} fetches a pixel`;
const stage = $('stage');

// Real geometry is the truth that owes nothing to a search, unless the triangle budget has thinned it.
const real = rows.find(isReal), flawless = rows.find(row => row.technique === 'exact' && row.wrongPercent <= 0.01);
const isThinned = data.warnings.length > 0 && real.wrongPercent > 1 && data.silhouettes.length === 0;
const shown = { left: rows[0], right: isThinned && flawless || real, view: 0 };

function show() {
  // Real geometry searches nothing, so beside a heat map it shows where in the picture the heat is.
  for (const [side, view] of [['left', shown.view], ['right', isReal(shown.right) ? 0 : shown.view]]) {
    Object.assign($(side), { src: shown[side].pictures[view], alt: nameOf(shown[side]) });
    $(`${side}-name`).textContent = nameOf(shown[side]);
  }
  [1, 2].forEach(view => $(`legend-${view}`).hidden = view !== shown.view);
  const row = shown.left;
  $('about').replaceChildren(
    element('b', {}, `${figures(row)}. `),
    about[row.label] ?? about[row.technique], ' ', element('code', {}, row.options));
}

const offered = rows.filter(row => row.label !== 'real geometry');
const first = offered.findIndex(row => data.silhouettes.length ? row.label === 'silhouettes off' : row.technique === 'occlusion');
choice('settings', offered.map(row => row.label), first, i => show(shown.left = offered[i]));
choice('views', ['Picture', 'Error', 'Fetches'], 0, i => show(shown.view = i));
choice('zooms', ['1×', '2×', '4×'], 0, i => {
  stage.style.setProperty('--zoom', 2 ** i);
  stage.classList.toggle('zoomed', i > 0);
});
$('against').append(...offered.map(row => new Option(nameOf(row), '', false, row === shown.right)));
$('against').onchange = event => show(shown.right = offered[event.target.selectedIndex]);

const { width, height } = data.frame;
Object.assign(stage.style, { aspectRatio: `${width} / ${height}`, maxWidth: `${85 * width / height}vh` });
$('slider').oninput = () => stage.style.setProperty('--split', `${$('slider').value}%`);
$('slider').oninput();

// Zoomed in, the picture follows the pointer, and holds still while the divider is dragged.
stage.onpointermove = event => {
  if (event.buttons === 0 && event.target === $('slider')) {
    stage.style.setProperty('--focus', `${event.offsetX}px ${event.offsetY}px`);
  }
};

$('silhouettes').hidden = data.silhouettes.length === 0;
$('triptych').append(...rows.slice(data.techniques.length).map(row =>
  element('figure', {}, element('img', { src: row.pictures[0], alt: row.label }), element('figcaption', {}, row.label))));
