// Draws a result whose last column is a number: as bars, and as a timeline if the first has years.

const BARS = 40;
const [WIDTH, HEIGHT, MARGIN] = [720, 260, 44];

function shape(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

function text(x, y, anchor, content) {
  return shape("text", { x, y, "text-anchor": anchor, "font-size": 12, fill: "currentColor" }, content);
}

function bar(point, box) {
  return shape("rect", { ...box, fill: "var(--accent)" }, shape("title", {}, `${point.label}: ${point.value}`));
}

function bars(points) {
  const shown = points.slice(0, BARS);
  const most = Math.max(1, ...shown.map((point) => point.value));
  const chart = shape("svg", { viewBox: `0 0 ${WIDTH} ${22 * shown.length}` });
  for (const [row, point] of shown.entries()) {
    const width = (point.value / most) * (WIDTH - 350);
    chart.append(
      text(272, 22 * row + 15, "end", point.label.length > 42 ? `${point.label.slice(0, 41)}…` : point.label),
      bar(point, { x: 280, y: 22 * row + 3, width, height: 16 }),
      text(286 + width, 22 * row + 15, "start", point.value.toLocaleString()),
    );
  }
  return chart;
}

function timeline(points) {
  const totals = new Map();
  for (const { year, value } of points) totals.set(year, (totals.get(year) ?? 0) + value);
  const [first, last] = [Math.min(...totals.keys()), Math.max(...totals.keys())];
  const most = Math.max(1, ...totals.values());
  const step = (WIDTH - 2 * MARGIN) / (last - first + 1);
  const chart = shape("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT + 20}` }, text(MARGIN - 4, 20, "end", most.toLocaleString()));
  for (const [year, value] of totals) {
    const height = (value / most) * (HEIGHT - 10);
    const box = { x: MARGIN + (year - first) * step, y: HEIGHT - height, width: Math.max(1, step * 0.85), height };
    chart.append(bar({ label: year, value }, box));
  }
  const interval = [1, 2, 5, 10, 25, 50, 100, 500].find((years) => years * step >= 50) ?? 1000;
  for (let year = Math.ceil(first / interval) * interval; year <= last; year += interval) {
    chart.append(text(MARGIN + (year - first + 0.4) * step, HEIGHT + 16, "middle", year));
  }
  return chart;
}

export function offerCharts(choices, table) {
  const rows = [...table.querySelectorAll("tbody tr")].map((row) => [...row.cells].map((cell) => cell.textContent.trim()));
  const points = rows.map((cells) => ({
    label: cells.slice(0, -1).join(", "),
    year: Number(/^\d{4}\b/.exec(cells[0])?.[0]),
    value: cells.length > 1 && cells.at(-1) !== "" ? Number(cells.at(-1)) : NaN,
  }));
  if (points.length === 0 || !points.every((point) => point.value >= 0)) return;
  const figure = document.createElement("figure");
  choices.after(figure);
  choices.hidden = false;
  for (const button of choices.querySelectorAll("button")) {
    const draw = { bars, timeline }[button.value];
    if (draw === timeline && points.some((point) => Number.isNaN(point.year))) button.remove();
    button.addEventListener("click", () => {
      const chart = draw(points);
      chart.setAttribute("role", "img");
      chart.setAttribute("aria-label", button.textContent);
      figure.replaceChildren(chart);
    });
  }
}
