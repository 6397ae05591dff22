// @ts-check
// Shows the values under the pointer. The figures are drawn without it.
"use strict";

/** @typedef {{label: string, from: number, to: number, log: boolean, start?: string, unit?: number}} Axis */
/** @typedef {{name: string, x: number[], y: number[]}} Trace */
/** @typedef {{box: number[], x: Axis, y: Axis, traces: Trace[], scale?: Axis, columns: number, rows: number}} Plot */
/** @typedef {{across: number, up: number, lines: string[]}} Reading */

const tip = /** @type {HTMLElement} */ (document.getElementById("tip"));

/** @type {(axis: Axis, value: number) => number} */
const shareOf = (axis, value) => ((axis.log ? Math.log10(value) : value) - axis.from) / (axis.to - axis.from);

/** @type {(axis: Axis, share: number) => number} */
const valueAt = (axis, share) => {
  const place = axis.from + share * (axis.to - axis.from);
  return axis.log ? 10 ** place : place;
};

/** @type {(value: number, digits: number) => string} */
const written = (value, digits) => (value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(digits - 1) : String(Number(value.toPrecision(digits))));

// Map coordinates need more digits than other values.
/** @type {(axis: Axis, value: number) => string} */
const labelled = (axis, value) =>
  axis.start && axis.unit
    ? new Date(Date.parse(axis.start) + 1000 * Math.round(axis.unit * value)).toISOString().slice(0, 16).replace("T", " ")
    : `${axis.label}: ${written(value, Math.abs(value) >= 1e5 ? 8 : 6)}`;

/** @type {(plot: Plot, across: number, up: number) => Reading | null} */
function nearestPoint(plot, across, up) {
  /** @type {Reading | null} */
  let nearest = null;
  let least = Infinity;
  for (const trace of plot.traces) {
    trace.x.forEach((x, row) => {
      const at = [shareOf(plot.x, x), shareOf(plot.y, trace.y[row])];
      const distance = Math.hypot((at[0] - across) * plot.box[2], (at[1] - up) * plot.box[3]);
      if (distance < least) {
        least = distance;
        nearest = { across: at[0], up: at[1], lines: [trace.name, labelled(plot.x, x), labelled(plot.y, trace.y[row])] };
      }
    });
  }
  return nearest;
}

// A section's bitmap ends with its pixels. Shade 0 is outside the mesh, and 1 to 255 span the scale.
/** @type {(plot: Plot, scale: Axis, bitmap: string, across: number, up: number) => Reading | null} */
function pixel(plot, scale, bitmap, across, up) {
  const shade = bitmap.charCodeAt(bitmap.length - plot.columns * (plot.rows - Math.floor(up * plot.rows)) + Math.floor(across * plot.columns));
  const value = `${scale.label} ${scale.log && shade === 1 ? "≤" : "≈"} ${written(valueAt(scale, (shade - 1) / 254), scale.log ? 2 : 4)}`;
  return shade > 0 ? { across, up, lines: [value, `${plot.x.label}: ${written(valueAt(plot.x, across), 5)}`, `${plot.y.label}: ${written(valueAt(plot.y, up), 5)}`] } : null;
}

/** @type {WeakMap<SVGSVGElement, {plot: Plot, bitmap: string}>} */
const figures = new WeakMap();

// A figure is read when it is first pointed at, since the workbench draws new ones all the time.
/** @type {(svg: SVGSVGElement) => {plot: Plot, bitmap: string}} */
function figureOf(svg) {
  const figure = figures.get(svg) ?? { plot: JSON.parse(svg.dataset.plot ?? ""), bitmap: atob(svg.querySelector("image")?.getAttribute("href")?.split(",")[1] ?? "") };
  figures.set(svg, figure);
  return figure;
}

/** @type {(event: Event) => SVGSVGElement | null} */
const svgOf = (event) => (event.target instanceof Element ? event.target.closest("svg[data-plot]") : null);

// From 0 to 1 within the frame, across and up.
/** @type {(svg: SVGSVGElement, event: PointerEvent) => number[]} */
function placeIn(svg, event) {
  const [left, top, width, height] = figureOf(svg).plot.box;
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
  return [(at.x - left) / width, 1 - (at.y - top) / height];
}

/** @type {(svg: SVGSVGElement, reading: Reading | null) => void} */
function show(svg, reading) {
  const [left, top, width, height] = figureOf(svg).plot.box;
  const cursor = /** @type {SVGElement} */ (svg.querySelector(".cursor"));
  tip.hidden = reading === null;
  tip.textContent = reading?.lines.filter((line) => line).join("\n") ?? "";
  cursor.style.visibility = reading ? "visible" : "hidden";
  cursor.setAttribute("cx", String(left + width * (reading?.across ?? 0)));
  cursor.setAttribute("cy", String(top + height * (1 - (reading?.up ?? 0))));
}

document.addEventListener("pointerout", (event) => {
  const svg = svgOf(event);
  if (svg) {
    show(svg, null);
  }
});

document.addEventListener("pointermove", (event) => {
  const svg = svgOf(event);
  if (!svg) {
    tip.hidden = true;
    return;
  }
  const { plot, bitmap } = figureOf(svg);
  const [across, up] = placeIn(svg, event);
  const isInside = across >= 0 && across < 1 && up >= 0 && up < 1;
  show(svg, !isInside ? null : plot.scale ? pixel(plot, plot.scale, bitmap, across, up) : nearestPoint(plot, across, up));
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${event.clientY + 14}px`;
});
