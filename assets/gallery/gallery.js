"use strict";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const articles = all("article");
const projecting = () => document.body.classList.contains("projecting");
let current = articles[0];

// The sliders. Ours is to the left of the split, and the truth to its right.
function split(figure, percent) {
  const range = figure.querySelector("[type=range]");
  range.value = percent;
  figure.style.setProperty("--split", range.value + "%");
}
for (const figure of all(".compare")) {
  const [layers, range, box] = [".layers", "[type=range]", "[type=checkbox]"].map(part => figure.querySelector(part));
  const drag = event => {
    const { left, width } = layers.getBoundingClientRect();
    if (event.buttons === 1) split(figure, (100 * (event.clientX - left)) / width);
  };
  layers.addEventListener("pointerdown", event => {
    layers.setPointerCapture(event.pointerId);
    drag(event);
  });
  layers.addEventListener("pointermove", drag);
  range.addEventListener("input", () => split(figure, range.value));
  box.addEventListener("change", () => figure.classList.toggle("heat", box.checked));
}

// The current entry is the one that is projected, or else the one near the top of the window.
function choose(article) {
  current = article;
  for (const other of articles) other.classList.toggle("current", other === article);
  for (const link of all("nav a")) link.classList.toggle("current", link.hash === "#" + article.id);
}
addEventListener("scroll", () => {
  const reached = article => article.getBoundingClientRect().top < 0.3 * innerHeight;
  if (!projecting()) choose(articles.findLast(reached) ?? articles[0]);
});

function follow() {
  const target = document.getElementById(location.hash.slice(1));
  if (target?.matches("article")) choose(target);
  if (target?.matches("details")) target.open = true;
}
function project(on) {
  document.body.classList.toggle("projecting", on);
  current.scrollIntoView();
}
function step(by) {
  const next = articles[articles.indexOf(current) + by];
  if (!next) return;
  choose(next);
  location.replace("#" + next.id);
}

addEventListener("hashchange", follow);
addEventListener("keydown", event => {
  const onSlider = event.target.matches("[type=range]") && event.key.startsWith("Arrow");
  if (event.ctrlKey || event.metaKey || event.altKey || onSlider) return;
  const figure = current.querySelector(".compare");
  const turns = { ArrowLeft: () => step(-1), PageUp: () => step(-1), ArrowRight: () => step(1), PageDown: () => step(1) };
  const action = {
    p: () => project(!projecting()),
    t: () => split(figure, figure.querySelector("[type=range]").value > 0 ? 0 : 100),
    d: () => figure.querySelector("[type=checkbox]").click(),
    ...(projecting() && { ...turns, Escape: () => project(false) }),
  }[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  if (!action) return;
  event.preventDefault();
  action();
});
document.getElementById("project").addEventListener("click", () => project(true));
for (const button of all("#remote button")) {
  button.addEventListener("click", () => (button.dataset.step ? step(Number(button.dataset.step)) : project(false)));
}

document.querySelector("nav details").open = matchMedia("(min-width: 1100px)").matches;
choose(current);
follow();
if (location.search === "?project") project(true);
