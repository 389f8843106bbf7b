// Files in and out, and the work that outlasts the page.

import { put_file, put_picture } from "./mirrorball.js";

const WORK = "mirrorball work/";
/** WebAssembly has 4 GiB in all. */
const LARGEST = 1 << 29;

/**
 * Puts a file, or a folder with all that it holds, where the program can read it.
 * @param {FileSystemEntry | File} item
 * @param {string} path
 */
export async function shelve(item, path = item.name) {
  if (item instanceof File) {
    if (item.size > LARGEST) throw new Error(`the limit in a browser is ${LARGEST >> 20} MiB`);
    put_file(path, new Uint8Array(await item.arrayBuffer()));
  } else if (item.isFile) {
    await shelve(await new Promise((...ends) => /** @type {FileSystemFileEntry} */ (item).file(...ends)), path);
  } else {
    const reader = /** @type {FileSystemDirectoryEntry} */ (item).createReader();
    /** @type {() => Promise<FileSystemEntry[]>} */
    const more = () => new Promise((...ends) => reader.readEntries(...ends));
    for (let entries; (entries = await more()).length > 0; ) {
      for (const entry of entries) await shelve(entry, `${path}/${entry.name}`);
    }
  }
}

/** @type {Set<string>} */
const underWay = new Set();

/**
 * Fetches a built-in picture, unless it is on its way.
 * @param {string} name
 * @param {(failure?: string) => void} done
 */
export async function fetchPicture(name, done) {
  if (underWay.has(name)) return;
  underWay.add(name);
  const path = `pictures/${name}.image`;
  let bytes, failure;
  try {
    const response = await fetch(path);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    bytes = new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    failure = `${path} could not be fetched: ${cause(error)}`;
  }
  put_picture(name, bytes);
  underWay.delete(name);
  done(failure);
}

/** @param {unknown} error */
export function cause(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {import("./mirrorball.js").Download} file */
export function download({ name, bytes }) {
  const href = URL.createObjectURL(new Blob([new Uint8Array(bytes)]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Each file's text, by its path. A browser may forbid storage, as in a private window or another site's frame. */
export function keptWork() {
  try {
    const ours = Object.entries(localStorage).filter(([key]) => key.startsWith(WORK));
    return Object.fromEntries(ours.map(([key, text]) => [key.slice(WORK.length), text]));
  } catch {
    return {};
  }
}

/** @param {Record<string, string | null>} changes */
export function keepWork(changes) {
  for (const [path, text] of Object.entries(changes)) {
    if (text === null) localStorage.removeItem(WORK + path);
    else localStorage.setItem(WORK + path, text);
  }
}
