"use strict";
// What every figure can do: be saved and enlarged.

const $ = (selector, root = document) => root.querySelector(selector);
const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];

// fragment names a place in the page, as review.id does.
const fragment = (...parts) => "#" + parts.map(part => encodeURIComponent(part)
  .replace(/[!'()*]/g, c => "%" + c.charCodeAt(0).toString(16).toUpperCase()).replaceAll("%20", "+")).join("/");

// fill gives a node attributes and children. A string child is text, never markup.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}
const element = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function download(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// originals holds each figure's drawing as Go made it, with its title and no marks.
const originals = new Map();

// prepare hides the title of a figure, which the page states anyway. A chart's
// actors get a strip of their own, which stays in sight as the chart scrolls.
function prepare(figure) {
  const svg = $("svg", figure), { width, height } = svg.viewBox.baseVal;
  originals.set(figure, svg.cloneNode(true));
  const isFoot = text => +text.getAttribute("y") > Math.max(150, height / 2); // of a slide, which stays
  const baseline = selector => Math.max(0, ...$$(selector + " text", svg).filter(text => selector === ".actors" || !isFoot(text)).map(text => +text.getAttribute("y")));
  const actors = $(".actors", svg), top = actors ? baseline(".actors") + 8 : baseline(".heading") + 4;
  if (actors) svg.before(shape("svg", { class: "actors scripted", viewBox: `0 ${top - 28} ${width} 28`, "aria-hidden": true }, actors.cloneNode(true)));
  for (const part of $$(".heading > *", svg)) part.classList.toggle("off", !isFoot(part));
  figure.style.setProperty("--width", width);
  figure.style.setProperty("--height", height - top);
  figure.classList.toggle("dense", width > 1000 || height - top > 740); // for a window of 1280x720
  // A diagram gains room at its foot for the actors' names, and a chart needs none.
  svg.crop = cropped => svg.setAttribute("viewBox", cropped ? `0 ${top} ${width} ${height - top + (actors ? -10 : 8)}` : `0 0 ${width} ${height}`);
  svg.removeAttribute("height");
  svg.crop(true);
}

async function save(figure, format) {
  const name = `${figure.dataset.file}.${format}`, svg = originals.get(figure), text = new XMLSerializer().serializeToString(svg);
  if (format === "svg") return download(name, new Blob([text], { type: "image/svg+xml" }));
  if (format !== "png") return download(name, new Blob([figure.dataset[format]], { type: "text/plain" }));
  const image = element("img", { src: "data:image/svg+xml," + encodeURIComponent(text) });
  await image.decode();
  const canvas = element("canvas", { width: 2 * image.width, height: 2 * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob(blob => download(name, blob));
}

function enlarge(figure) {
  const svg = originals.get(figure).cloneNode(true);
  for (const side of ["width", "height"]) svg.style.setProperty("--" + side, svg.getAttribute(side));
  $("#enlarged .picture").replaceChildren(svg);
  $("#enlarged").showModal();
}
