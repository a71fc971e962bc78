// Run in the page by browser.py. Each check returns what is wrong.

const canvas = document.createElement("canvas").getContext("2d", { willReadFrequently: true });

// Asking the browser is slow, and most labels of a page ask the same.
function remembered(compute, keyOf = (argument) => argument) {
  const answers = new Map();
  return (argument) => {
    const key = keyOf(argument);
    if (!answers.has(key)) answers.set(key, compute(argument));
    return answers.get(key);
  };
}

// The colour that results from painting [colour, opacity] pairs over white.
const painted = remembered(paint, JSON.stringify);

function paint(layers) {
  for (const [colour, opacity] of [["white", 1], ...layers]) {
    canvas.globalAlpha = opacity;
    canvas.fillStyle = colour;
    canvas.fillRect(0, 0, 1, 1);
  }
  return canvas.getImageData(0, 0, 1, 1).data;
}

function luminance(pixel) {
  const linear = (level) => (level <= 10 ? level / 3294.6 : ((level / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * linear(pixel[0]) + 0.7152 * linear(pixel[1]) + 0.0722 * linear(pixel[2]);
}

function overlap(one, other, slack) {
  const across = Math.min(one.right, other.right) - Math.max(one.left, other.left);
  const down = Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top);
  return across > slack && down > slack;
}

const backgroundOf = remembered((element) => {
  const { backgroundColor, opacity } = getComputedStyle(element);
  return { backgroundColor, opacity };
});

const rectsOf = remembered((svg) =>
  [...svg.querySelectorAll("rect")].map((rect) => {
    const { fill, fillOpacity } = getComputedStyle(rect);
    return { place: rect.getBoundingClientRect().toJSON(), layer: [fill, fillOpacity] };
  }));

function contrast(element) {
  const style = getComputedStyle(element), layers = [], svg = element.closest("svg");
  let opacity = svg ? style.fillOpacity : 1;
  for (let outer = element; outer; outer = outer.parentElement) {
    layers.unshift([backgroundOf(outer).backgroundColor, 1]);
    opacity *= backgroundOf(outer).opacity;
  }
  const box = element.getBoundingClientRect().toJSON();
  for (const { place, layer } of svg ? rectsOf(svg) : []) {
    if (overlap(box, place, 3)) layers.push(layer);
  }
  const behind = luminance(painted(layers)) + 0.05;
  const ink = luminance(painted([...layers, [svg ? style.fill : style.color, opacity]])) + 0.05;
  return Math.max(ink, behind) / Math.min(ink, behind);
}

function faintText() {
  const ownText = (element) =>
    [...element.childNodes].filter((node) => node.nodeType === 3).map((node) => node.data).join("").trim();
  return [...document.querySelectorAll(".vkrange-result, .vkrange-result :not(title), .vkrange-broken")]
    .filter((element) => ownText(element) && contrast(element) < 4.5)
    .map(ownText);
}

function misplacedLabels() {
  const found = [];
  for (const svg of document.querySelectorAll(".vkrange-result svg")) {
    const frame = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect().toJSON()]);
    labels.forEach(([words, box], index) => {
      // A text's box has a pixel or two of leading around the letters.
      const beyond = Math.max(frame.left - box.left, box.right - frame.right, frame.top - box.top, box.bottom - frame.bottom);
      if (beyond > 1) found.push(`clipped: ${words}`);
      for (const [other, otherBox] of labels.slice(0, index)) {
        if (overlap(box, otherBox, 2)) found.push(`overlap: ${words} and ${other}`);
      }
    });
  }
  return found;
}

// A table of rules never needs scrolling, and the first lines of a row's cells are level.
function crookedTables() {
  const firstLine = (cell) => {
    const range = document.createRange();
    range.selectNodeContents(document.createTreeWalker(cell, NodeFilter.SHOW_TEXT).nextNode() ?? cell);
    return range.getClientRects()[0];
  };
  const found = [];
  for (const table of document.querySelectorAll("table.vkrange-rules")) {
    const frame = table.closest(".vkrange-scroll");
    if (frame.scrollWidth > frame.clientWidth + 1) found.push(`cut off: ${table.rows[1].textContent}`);
    for (const row of table.tBodies[0].rows) {
      const tops = [...row.cells].map(firstLine).filter(Boolean).map((line) => line.top);
      const isStacked = getComputedStyle(row).display === "flex";
      if (!isStacked && Math.max(...tops) - Math.min(...tops) > 6) found.push(`uneven: ${row.textContent}`);
    }
  }
  return found;
}

function tooWide() {
  const frames = [document.documentElement, ...document.querySelectorAll("div.vkrange")];
  return frames.filter((frame) => frame.scrollWidth > frame.clientWidth).map((frame) => frame.id || "the page");
}

// The lines of listings and the steps of timelines that are painted over.
function marked() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const lines = all(".vkrange-line").filter((line) => getComputedStyle(line).boxShadow !== "none");
  const steps = all(".vkrange-scroll .vkrange-step rect").filter((box) => getComputedStyle(box).fillOpacity > 0);
  return [
    lines.map((line) => line.textContent.replace(/^\s*\d*/, "").trim()),
    steps.map((box) => Number(box.parentNode.textContent.match(/\d+/))),
  ];
}

// The words in red that can be read with no scrolling to the side.
function faultsInView() {
  return [...document.querySelectorAll("svg .vkrange-bad text")]
    .filter((text) => {
      const box = text.getBoundingClientRect(), frame = text.closest("div").getBoundingClientRect();
      return box.height >= 9 && box.left >= 0 && box.right <= Math.min(frame.right, innerWidth);
    })
    .map((text) => text.textContent);
}
