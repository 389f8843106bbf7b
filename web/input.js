// The mouse, fingers, keys and the clipboard, as the events of src/app/window/browser/input.rs.

/** @typedef {{kind: string, held?: ReturnType<typeof held>, [field: string]: unknown}} Happening */

/** With Ctrl, these are ours. All others stay the browser's. */
const COMMANDS = /^([ospazy]|Enter|Arrow.*|Home|End|Backspace|Delete)$/i;
/** A phone's keyboard sends nothing for a backspace unless there is something to delete. */
const PADDING = " ".repeat(64);

export class Input {
  /** @type {Happening[]} */
  #queue = [];
  /** @type {number[] | null} The text field that has the keys. */
  #field = null;
  /** @type {number[]} Where the last tap was, until the program has answered it. */
  #tap = [];
  #area;
  #changed;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {HTMLTextAreaElement} area It is never seen. While it has the focus, a phone shows its keyboard.
   * @param {() => void} changed
   */
  constructor(canvas, area, changed) {
    this.#area = area;
    this.#changed = changed;
    this.#hearPointers(canvas);
    this.#hearKeys();
    this.#hearTyping();
  }

  get isWaiting() {
    return this.#queue.length > 0;
  }

  /** egui sees one state of the mouse a frame, and acts on commands before typing. So each has a frame to itself. */
  take() {
    const alone = this.#queue.findIndex(({ kind, held }) => kind === "button" || held?.command);
    return this.#queue.splice(0, alone < 0 ? Infinity : Math.max(alone, 1));
  }

  /** @param {number[] | null} field */
  set typing(field) {
    this.#field = field;
    if (!field) this.#area.blur();
    else if (matchMedia("(pointer: fine)").matches && document.hasFocus()) this.#area.focus();
    else this.#answerTap();
  }

  /** A phone shows its keyboard only in answer to a tap, and some only at once. */
  #answerTap() {
    const [[x = -1, y = -1], [left = 0, top = 0, right = 0, bottom = 0]] = [this.#tap, this.#field ?? []];
    if (left <= x && x < right && top <= y && y < bottom) this.#area.focus();
    if (!this.isWaiting) this.#tap = [];
  }

  /** @param {string} text */
  async copy(text) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // A page that is not served securely, or is in another's frame, has only the old way.
      this.#area.value = text;
      this.#area.select();
      document.execCommand("copy");
      this.#area.value = PADDING;
    }
  }

  /** @param {Happening} event */
  #add(event) {
    this.#queue.push(event);
    this.#changed();
  }

  /** @param {HTMLCanvasElement} canvas */
  #hearPointers(canvas) {
    /** @type {[`pointer${"down" | "move" | "up" | "cancel"}`, string][]} */
    const phases = [["pointerdown", "start"], ["pointermove", "move"], ["pointerup", "end"], ["pointercancel", "end"]];
    let pressed = 0;
    for (const [name, phase] of phases) {
      canvas.addEventListener(name, (event) => {
        const [at, isFinger] = [[event.clientX, event.clientY], event.pointerType === "touch"];
        if (phase === "start") {
          canvas.setPointerCapture(event.pointerId);
          if (event.isPrimary) pressed = event.button;
        }
        if (isFinger) this.#add({ kind: "touch", at, finger: event.pointerId, phase });
        if (!event.isPrimary) return;
        this.#add({ kind: "move", at });
        if (phase !== "move") this.#add({ kind: "button", at, button: pressed, down: phase === "start", held: held(event) });
        if (phase === "end" && isFinger) this.#add({ kind: "gone" });
      });
    }
    canvas.addEventListener("pointerleave", () => this.#add({ kind: "gone" }));
    // Or the canvas would take the focus from the text area.
    canvas.addEventListener("mousedown", (event) => {
      event.preventDefault();
      window.focus();
    });
    canvas.addEventListener("click", (event) => {
      this.#tap = [event.clientX, event.clientY];
      this.#answerTap();
    });
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    const wheel = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      const pixels = [1, 20, 400][event.deltaMode] ?? 1;
      this.#add({ kind: "wheel", by: [pixels * event.deltaX, pixels * event.deltaY], held: held(event) });
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
  }

  #hearKeys() {
    for (const name of /** @type {const} */ (["keydown", "keyup"])) {
      window.addEventListener(name, (event) => {
        const { key } = event;
        // AltGr comes as Ctrl+Alt on some systems.
        const isCommand = held(event).command && !event.altKey;
        const isBrowsers = /^F([2-9]|1\d)$/.test(key) || (key === "Tab" && !this.#field) || (event.altKey && key.length > 1);
        if (event.isComposing || /^(Unidentified|Process|Dead)$/.test(key) || isBrowsers || (isCommand && !COMMANDS.test(key))) return;
        event.preventDefault();
        this.#add({ kind: "key", key, down: name === "keydown", held: held(event) });
        if (name === "keydown" && !isCommand && [...key].length === 1) this.#add({ kind: "text", text: key });
      });
    }
    for (const kind of ["copy", "cut"]) document.addEventListener(kind, () => this.#add({ kind }));
    document.addEventListener("paste", (event) => {
      event.preventDefault();
      this.#add({ kind: "paste", text: event.clipboardData?.getData("text") ?? "" });
    });
  }

  /** A phone's keyboard, or an input method, sends no keys. It changes the text area, and the change is typed. */
  #hearTyping() {
    const area = this.#area;
    let old = (area.value = PADDING);
    const press = (/** @type {string} */ key) => {
      for (const down of [true, false]) this.#add({ kind: "key", key, down, held: { shift: false, alt: false, command: false } });
    };
    area.addEventListener("input", (event) => {
      const [before, after] = [[...old], [...area.value]];
      const same = [...before, null].findIndex((letter, index) => letter !== after[index]);
      before.slice(same).forEach(() => press("Backspace"));
      for (const text of after.slice(same)) text === "\n" ? press("Enter") : this.#add({ kind: "text", text });
      if (!(event instanceof InputEvent && event.isComposing)) area.value = PADDING;
      old = area.value;
    });
  }
}

/** @param {MouseEvent | KeyboardEvent} event */
function held(event) {
  return { shift: event.shiftKey, alt: event.altKey, command: event.ctrlKey || event.metaKey };
}
