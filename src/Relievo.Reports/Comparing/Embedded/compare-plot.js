// Wrong pixels against cost, on log axes. Zero has no place on those, so it gets a lane of its own beside each.
const box = { left: 70, right: 940, top: 24, bottom: 384, lane: 44 };
const sweep = [...data.sweep, ...data.toleranceSweep];
const costs = [
  { key: 'gpuCost', name: 'GPU cost', title: 'shader instructions in the search, estimated for a GPU' },
  { key: 'fetches', name: 'Fetches', title: 'fetches a pixel' },
  {
    key: 'milliseconds',
    name: 'Frame time',
    title: `milliseconds a frame${data.device.software ? ' on a software rasteriser, not a GPU' : ''}`,
  },
];

function draw(parent, tag, attributes, text = '') {
  const made = parent.appendChild(document.createElementNS($('plot').namespaceURI, tag));
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.textContent = text;
  return made;
}

// From a value to a coordinate between two edges, with the round values that fall on the way.
function scale(low, high, from, to, hasZero, steps) {
  const lane = Math.sign(to - from) * box.lane, start = hasZero ? from + lane : from;
  const at = value => value > 0 ? start + (to - start) * Math.log(value / low) / Math.log(high / low) : from + lane / 3;
  const round = Array.from({ length: 14 }, (_, i) => steps.map(step => Number(`${step}e${i - 7}`))).flat();
  return Object.assign(at, { ticks: [...hasZero ? [0] : [], ...round.filter(value => value >= low && value <= high)] });
}

// Puts a label at the first place round its point where it covers no other label, point or line.
function label(group, x, y, text, taken) {
  const made = draw(group, 'text', { class: 'name' }, text), width = made.getComputedTextLength();
  const places = [0, 1, 2, 3].flatMap(far => [[11, 4 + 15 * far], [-11 - width, 4 + 15 * far], [7, -8 - 15 * far],
    [-7 - width, 17 + 15 * far], [-7 - width, -8 - 15 * far], [7, 17 + 15 * far], [-width / 2, -12 - 15 * far]])
    .map(([dx, dy]) => ({ x: x + dx, y: y + dy - 11, width, height: 14 }));
  const meets = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const place = places.find(each => each.x > box.left && each.x + width < box.right && each.y > 0 && each.y + 14 < box.bottom
    && !taken.some(other => meets(each, other))) ?? places[0];
  made.setAttribute('x', place.x);
  made.setAttribute('y', place.y + 11);

  // Two labels on one line would read as one, unless they are well apart.
  taken.push({ x: place.x - 40, y: place.y, width: width + 80, height: place.height });

  // A label that had to stand off is tied to its point.
  const [nearX, nearY] = [Math.min(Math.max(x, place.x), place.x + width), Math.min(Math.max(y, place.y), place.y + 14)];
  if (Math.hypot(nearX - x, nearY - y) > 14) {
    draw(group, 'line', { class: 'leader', x1: x, y1: y, x2: nearX, y2: nearY });
  }
}

function plot({ key, title }) {
  const svg = $('plot'), limit = data.advice.maxWrongPercent;
  const named = data.techniques.filter(row => key === 'milliseconds' || !isReal(row)), all = [...named, ...sweep];
  const spent = all.map(row => row[key]).filter(value => value > 0);
  const least = Math.min(1, ...[limit, ...all.map(row => row.wrongPercent)].filter(value => value > 0));
  const x = scale(Math.min(...spent) / 1.2, Math.max(...spent) * 1.3, box.left, box.right, spent.length < all.length, [1, 2, 5]);
  const y = scale(10 ** Math.floor(Math.log10(least)), 100, box.bottom, box.top, true, [1]);
  const point = row => [x(row[key]), y(row.wrongPercent)];
  svg.replaceChildren();

  const axis = draw(svg, 'g', { class: 'axis', 'text-anchor': 'middle' });
  for (const tick of x.ticks) {
    draw(axis, 'line', { x1: x(tick), x2: x(tick), y1: box.top, y2: box.bottom });
    draw(axis, 'text', { x: x(tick), y: box.bottom + 18 }, tick);
  }
  for (const tick of y.ticks) {
    draw(axis, 'line', { x1: box.left, x2: box.right, y1: y(tick), y2: y(tick) });
    draw(axis, 'text', { x: box.left - 8, y: y(tick) + 4, 'text-anchor': 'end' }, tick ? `${tick}%` : 'none');
  }
  draw(axis, 'text', { x: (box.left + box.right) / 2, y: box.bottom + 40 }, title);

  const within = draw(svg, 'g', { class: 'limit' });
  draw(within, 'rect', { x: box.left, y: y(limit), width: box.right - box.left, height: box.bottom - y(limit) });
  draw(within, 'line', { x1: box.left, x2: box.right, y1: y(limit), y2: y(limit) });
  const caption = draw(within, 'text', { x: box.left + 8, y: y(limit) + 14 }, `at most ${limit}% wrong`);

  const group = technique => draw(svg, 'g', { style: `color: var(--${technique}, var(--other))` });
  const dot = (parent, row, r) => draw(draw(parent, 'circle', { cx: point(row)[0], cy: point(row)[1], r }), 'title', {},
    `${row.label}: ${figures(row)}, ${row.milliseconds.toPrecision(3)} ms`);
  const taken = [caption.getBBox()];
  const keepClear = ({ x, y }, radius) => taken.push({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius });
  all.map(point).forEach(([x, y]) => keepClear({ x, y }, 5));
  for (const technique of new Set(sweep.map(row => row.technique))) {
    const line = group(technique), rungs = sweep.filter(row => row.technique === technique);
    const path = draw(line, 'polyline', { points: rungs.flatMap(point) });
    for (let along = 0; along < path.getTotalLength(); along += 8) {
      keepClear(path.getPointAtLength(along), 1);
    }
    rungs.forEach(row => dot(line, row, 3.5));
  }

  // From left to right, so that a label does not take the place over its neighbour's point.
  named.sort((a, b) => a[key] - b[key]);
  for (const row of named) {
    const mark = group(row.technique);
    dot(mark, row, row.label === data.advice.cheapest?.label ? 8 : 5.5);

    // Points that coincide share a label.
    const alike = named.filter(other => Math.hypot(point(other)[0] - point(row)[0], point(other)[1] - point(row)[1]) < 2);
    if (alike[0] === row) {
      label(mark, ...point(row), alike.map(nameOf).join(', '), taken);
    }
  }
}

choice('costs', costs.map(cost => cost.name), costs.findIndex(cost => cost.key === data.advice.rankedBy), i => plot(costs[i]));
