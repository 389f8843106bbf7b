// Whose turn it is on the one thread: the page's, a frame's, or that of the program's long work.
//
// Frames and work share one stack. A frame may run on top of work that has paused, but work never starts or goes on
// until that frame has ended.

const canSuspend = "Suspending" in WebAssembly;

/** @type {Promise<unknown> | null} */
let frame = null;
let onPause = () => {};

async function giveTurn() {
  const isFrame = frame !== null;
  if (isFrame) onPause();
  await new Promise((resolve) => setTimeout(resolve));
  while (!isFrame && frame) await frame;
  return 1;
}

/** The program imports this. */
export const pause = canSuspend ? new WebAssembly.Suspending(giveTurn) : () => 0;

/**
 * @param {() => number | void} exported
 * @returns {Promise<number | void>}
 */
async function call(exported) {
  return canSuspend ? WebAssembly.promising(exported)() : exported();
}

/**
 * @param {() => void} exported
 * @param {() => void} paused Called whenever the frame pauses.
 */
export async function runFrame(exported, paused) {
  let end = () => {};
  frame = new Promise((resolve) => (end = () => resolve(null)));
  onPause = paused;
  await call(exported);
  frame = null;
  end();
}

/** @param {() => number} exported */
export async function runWork(exported) {
  // A message, unlike a timer, comes at once.
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
  port1.close();
  while (frame) await frame;
  return Number(await call(exported));
}
