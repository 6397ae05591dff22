// @ts-check
// What only the browser can do: drags on a chart, dropped files, pasted tables and keys. It uses report.js's figures.
"use strict";

/** A pointer that moves fewer pixels has clicked. */
const shortestDrag = 4;

const stretch = /** @type {HTMLElement} */ (document.getElementById("stretch"));

/** @type {{plot: Element, axis: Axis, left: number, width: number, start: number} | null} */
let drag = null;

// The token is in a cookie by now, and should not stay in the address.
/** @type {(screen: string | null) => void} */
function rememberScreen(screen) {
  history.replaceState(null, "", screen ? `/?screen=${encodeURIComponent(screen)}` : "/");
}

/** @type {(files: FileList | File[]) => void} */
function openFiles(files) {
  const input = /** @type {HTMLInputElement} */ (document.getElementById("open"));
  const transfer = new DataTransfer();
  [...files].forEach((file) => transfer.items.add(file));
  input.files = transfer.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
}

// To the digit that a pixel can tell.
/** @type {(axis: Axis, share: number, width: number) => number} */
function roundedAt(axis, share, width) {
  const value = valueAt(axis, share);
  const digit = 10 ** Math.floor(Math.log10(Math.abs(valueAt(axis, share + 1 / width) - value)));
  return Number((digit * Math.round(value / digit)).toPrecision(12));
}

rememberScreen(new URLSearchParams(location.search).get("screen"));

document.addEventListener("pointerdown", (event) => {
  const svg = svgOf(event);
  const plot = svg?.closest("[data-drag]");
  const frame = svg?.querySelector(".frame")?.getBoundingClientRect();
  if (svg && plot && frame && event.button === 0) {
    drag = { plot, axis: figureOf(svg).plot.x, left: frame.left, width: frame.width, start: event.clientX };
    Object.assign(stretch.style, { top: `${frame.top}px`, height: `${frame.height}px` });
  }
});

document.addEventListener("pointermove", (event) => {
  if (drag) {
    stretch.hidden = false;
    Object.assign(stretch.style, { left: `${Math.min(drag.start, event.clientX)}px`, width: `${Math.abs(event.clientX - drag.start)}px` });
  }
});

for (const end of ["pointerup", "pointercancel"]) {
  document.addEventListener(end, (event) => {
    const ended = drag;
    drag = null;
    stretch.hidden = true;
    tip.hidden = true;
    if (ended && event instanceof PointerEvent && end === "pointerup") {
      const { plot, axis, left, width, start } = ended;
      const pixels = [start, Math.abs(event.clientX - start) < shortestDrag ? start : event.clientX].sort((a, b) => a - b);
      const input = /** @type {HTMLInputElement} */ (plot.querySelector("input"));
      input.value = pixels.map((pixel) => roundedAt(axis, Math.min(Math.max((pixel - left) / width, 0), 1), width)).join(" ");
      input.dispatchEvent(new Event("change", { bubbles: true }));
    }
  });
}

document.addEventListener("dragover", (event) => event.preventDefault());

document.addEventListener("drop", (event) => {
  if (event.dataTransfer?.files.length) {
    event.preventDefault();
    openFiles(event.dataTransfer.files);
  }
});

document.addEventListener("click", (event) => {
  const target = /** @type {HTMLInputElement} */ (event.target);
  if (target.id === "read-pasted") {
    openFiles([new File([/** @type {HTMLTextAreaElement} */ (document.getElementById("pasted")).value], "pasted.txt")]);
  } else if (target.type === "file") {
    // Otherwise the same file could not be chosen twice.
    target.value = "";
  }
});

// In a field that is being typed in, Ctrl+Z stays the browser's own.
let isTyping = false;
document.addEventListener("input", (event) => (isTyping = /** @type {Element} */ (event.target).matches("textarea, input:not([type]), input[type=number]")));
document.addEventListener("change", () => (isTyping = false));
document.addEventListener("focusout", () => (isTyping = false));

document.addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && !isTyping ? event.key.toLowerCase() : "";
  const id = event.key === "Escape" ? "stop" : key === "y" || (key === "z" && event.shiftKey) ? "redo" : key === "z" ? "undo" : "";
  const button = id ? document.getElementById(id) : null;
  if (button) {
    event.preventDefault();
    button.click();
  }
});
