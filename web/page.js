// The page: it starts the program, runs its frames, and does what they ask. All drawing is the program's.

import { cause, download, fetchPicture, keepWork, keptWork, shelve } from "./files.js";
import { Input } from "./input.js";
import init, { give, progress, start, take, take_download } from "./mirrorball.js";
import { runFrame, runWork } from "./turns.js";

/**
 * `Output` of src/app/window/browser/shell.rs.
 * @typedef {object} Output
 * @property {"loading" | "drawn" | "failed"} state
 * @property {string | null} refusal
 * @property {boolean} busy
 * @property {string} description
 * @property {string} title
 * @property {string | null} query
 * @property {number | null} wait
 * @property {string} cursor
 * @property {number[] | null} typing
 * @property {string | null} copy
 * @property {string | null} visit
 * @property {boolean} picker
 * @property {string[]} fetch
 * @property {Record<string, string | null>} keep
 */

/** @type {Record<string, string>} */
const CURSORS = { Text: "text", PointingHand: "pointer", ResizeHorizontal: "ew-resize", ResizeVertical: "ns-resize" };
/** A picture that loses the context this often is itself the cause. */
const MOST_LOSSES_A_MINUTE = 3;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} within
 */
function element(tag, within = "") {
  return /** @type {HTMLElementTagNameMap[Tag]} */ (document.querySelector(`${within} ${tag}`));
}

const [body, canvas, picker, notice] = [element("body"), element("canvas"), element("input"), element("div")];

/** Whatever is said stays text. */
function say(/** @type {string | null} */ words) {
  notice.hidden = words === null;
  element("p", "#notice").textContent = words;
}

function fail(/** @type {string} */ words) {
  body.dataset.state = "failed";
  body.ariaBusy = "false";
  say(words);
}

class Page {
  #program;
  #input = new Input(canvas, element("textarea"), () => this.redraw());
  /** @type {{brought: string[], failures: string[]}} */
  #news = { brought: [], failures: [] };
  /** @type {number[]} When the context was lost. */
  #losses = [];
  #isDrawing = false;
  #isWorking = false;
  #wantsFrame = false;
  #hasStopped = false;
  #alarm = 0;
  #addressAlarm = 0;
  #query = "";

  /** @param {import("./mirrorball.js").InitOutput} program */
  constructor(program) {
    this.#program = program;
    new ResizeObserver(() => this.redraw()).observe(canvas);
    window.addEventListener("resize", () => this.redraw());
    // Some phones lay their keyboard over the page, and do not shrink it.
    visualViewport?.addEventListener("resize", () => (canvas.style.height = `${visualViewport?.height}px`));
    canvas.addEventListener("webglcontextlost", (event) => {
      this.#losses.push(performance.now());
      if (this.#losses.filter((when) => when > performance.now() - 60_000).length > MOST_LOSSES_A_MINUTE) {
        return this.#stop("This picture is too much for this browser's graphics.");
      }
      // This asks for it back.
      event.preventDefault();
      this.redraw();
    });
    canvas.addEventListener("webglcontextrestored", () => this.redraw());
    picker.addEventListener("change", () => this.#bring([...(picker.files ?? [])]).then(() => (picker.value = "")));
    window.addEventListener("dragover", (event) => event.preventDefault());
    window.addEventListener("drop", (event) => {
      event.preventDefault();
      this.#bring([...(event.dataTransfer?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? []));
    });
  }

  redraw() {
    this.#wantsFrame = true;
    body.ariaBusy = String(!this.#hasStopped);
    if (this.#isDrawing || this.#hasStopped) return;
    this.#isDrawing = true;
    requestAnimationFrame(() => this.#frame().catch((error) => this.#crash(error)));
  }

  /** @param {(FileSystemEntry | File)[]} items */
  async #bring(items) {
    const brought = [];
    for (const item of items) {
      try {
        await shelve(item);
        brought.push(item.name);
      } catch (error) {
        this.#news.failures.push(`${item.name}: ${cause(error)}`);
      }
    }
    this.#news.brought.push(...brought);
    this.redraw();
  }

  async #frame() {
    const [began, scale] = [performance.now(), devicePixelRatio];
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * scale));
    const [events, losses] = [this.#input.take(), this.#losses.length];
    give(JSON.stringify({ width, height, scale, seconds: began / 1000, losses, events, ...this.#news }));
    this.#news = { brought: [], failures: [] };
    this.#wantsFrame = this.#input.isWaiting;
    await runFrame(this.#program.frame, () => {
      if (performance.now() - began > 700) say(`Drawing… ${progress() ?? ""}`);
    });
    this.#isDrawing = false;
    if (this.#hasStopped) return;
    this.#obey(JSON.parse(take()));
    if (this.#wantsFrame) this.redraw();
    this.#work().catch((error) => this.#crash(error));
  }

  async #work() {
    if (this.#isWorking) return;
    this.#isWorking = true;
    for (let answer = 1; answer & 1 && !this.#hasStopped; ) {
      answer = await runWork(this.#program.work);
      if (answer & 2) this.redraw();
    }
    this.#isWorking = false;
  }

  /** @param {Output} output */
  #obey(output) {
    if (output.refusal !== null) return this.#stop(output.refusal);
    const isOpen = output.title !== "";
    body.dataset.state = output.state;
    body.ariaBusy = String(output.busy || !isOpen);
    say(isOpen ? null : this.#losses.length > 0 ? "The browser took its graphics away. Waiting for them…" : "Loading Mirrorball…");
    document.title = canvas.ariaLabel = output.title || "Mirrorball";
    if (element("p").textContent !== output.description) element("p").textContent = output.description;
    canvas.style.cursor = CURSORS[output.cursor] ?? "";
    this.#input.typing = output.typing;

    if (output.copy !== null) this.#input.copy(output.copy);
    if (output.visit !== null) window.open(output.visit);
    if (output.picker) picker.click();
    const file = take_download();
    if (file) download(file);
    file?.free();
    for (const name of output.fetch) {
      fetchPicture(name, (failure) => {
        if (failure) this.#news.failures.push(failure);
        this.redraw();
      });
    }
    try {
      keepWork(output.keep);
    } catch {
      this.#news.failures.push("This browser will not keep your work. Save it before you leave.");
      this.#wantsFrame = true;
    }

    // Browsers limit how often an address may change.
    if (output.query !== null && output.query !== this.#query) {
      this.#query = output.query;
      clearTimeout(this.#addressAlarm);
      this.#addressAlarm = window.setTimeout(() => history.replaceState(null, "", this.#query), 300);
    }
    clearTimeout(this.#alarm);
    if (output.wait === 0) this.#wantsFrame = true;
    else if (output.wait !== null) this.#alarm = window.setTimeout(() => this.redraw(), output.wait);
  }

  /** @param {string} words */
  #stop(words) {
    this.#hasStopped = true;
    fail(words);
  }

  /** @param {unknown} error */
  #crash(error) {
    console.error(error);
    this.#stop(`Mirrorball has stopped (${cause(error)}). It may have run out of memory. Your work is kept.`);
  }
}

const context = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false, preserveDrawingBuffer: true });
if (context === null) {
  fail("Mirrorball needs WebGL 2, and this browser has none, or has it switched off.");
} else {
  try {
    const program = await init();
    const [address, hasFingers] = [location.origin + location.pathname, matchMedia("(pointer: coarse)").matches];
    start(context, address, location.search, JSON.stringify(keptWork()), hasFingers);
    new Page(program).redraw();
  } catch (error) {
    fail(`Mirrorball could not be loaded: ${cause(error)}`);
  }
}
