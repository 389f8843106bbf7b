// Chromium, a plain file host, and the desktop program to hold the page against.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, dirname, extname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

/** @typedef {import("playwright-core").Page} Page */

/** Pictures are left here, to be looked at. */
export const OUT = resolve("../target/web-test");
const SITE = join(OUT, "site");
const PROGRAM = resolve(process.env.MIRRORBALL ?? "../target/debug/mirrorball");
const PATIENCE = Number(process.env.PATIENCE ?? 240_000);
/** The page must work from anywhere on a host. */
const FOLDER = "/some/course/";
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };

/** @param {string[]} words */
export async function desktop(...words) {
  return (await promisify(execFile)(PROGRAM, words, { cwd: OUT })).stdout;
}

/**
 * @param {string} name Its file's, in OUT.
 * @param {string[]} words
 */
export async function desktopPicture(name, ...words) {
  await desktop("render", ...words, "-o", `${name}.desktop.png`);
  return PNG.sync.read(readFileSync(join(OUT, `${name}.desktop.png`)));
}

/**
 * In steps of 255, by each pixel's three channels.
 * @param {PNG} a
 * @param {PNG} b
 */
export function difference(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  const steps = a.data.map((value, i) => Math.abs(value - (b.data[i] ?? 0))).filter((_, i) => i % 4 < 3).sort();
  const percentile = (/** @type {number} */ share) => steps[Math.floor(share * steps.length)] ?? 255;
  return { mean: steps.reduce((sum, step) => sum + step, 0) / steps.length, p95: percentile(0.95), p99: percentile(0.99) };
}

/**
 * The bounds of every picture here.
 * @param {PNG} picture
 * @param {PNG} right
 */
export function assertSame(picture, right) {
  const { mean, p95 } = difference(picture, right);
  assert(mean <= 3 && p95 <= 12, `the mean is ${mean}, and 95% are within ${p95}`);
}

/** @type {Map<string, number>} */
const gzippedSizes = new Map();

export class Browser {
  /**
   * @param {import("playwright-core").Browser} chromium
   * @param {import("node:http").Server} server
   */
  constructor(chromium, server) {
    this.chromium = chromium;
    this.server = server;
    this.site = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}${FOLDER}`;
  }

  static async start() {
    const server = createServer((request, response) => {
      const { pathname } = new URL(request.url ?? "", "http://host");
      const path = join(SITE, pathname.slice(FOLDER.length));
      if (!pathname.startsWith(FOLDER) || !extname(path) || !existsSync(path)) return response.writeHead(404).end();
      response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" }).end(readFileSync(path));
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(null)));
    const places = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
    const executablePath = process.env.CHROMIUM ?? places.find(existsSync);
    assert(executablePath, "there is no chromium on PATH; CHROMIUM may name one");
    const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"];
    return new Browser(await chromium.launch({ executablePath, args }), server);
  }

  async stop() {
    await this.chromium.close();
    this.server.close();
  }

  /**
   * A tab that shares nothing with any other.
   * @param {import("playwright-core").BrowserContextOptions & {hide?: string[], canSuspend?: boolean}} options
   *   `hide` names the WebGL extensions that it is to lack.
   */
  async tab({ hide = [], canSuspend = true, ...options } = {}) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await this.chromium.newContext({ viewport: { width: 1200, height: 660 }, permissions, ...options });
    context.setDefaultTimeout(PATIENCE);
    await context.addInitScript(
      ({ hide, canSuspend }) => {
        const webgl = WebGL2RenderingContext.prototype;
        const { getExtension, getSupportedExtensions } = webgl;
        Object.assign(webgl, {
          getExtension(/** @type {string} */ name) {
            return hide.includes(name) ? null : Reflect.apply(getExtension, this, [name]);
          },
          getSupportedExtensions() {
            return getSupportedExtensions.call(this)?.filter((name) => !hide.includes(name)) ?? null;
          },
        });
        if (!canSuspend) ["Suspending", "promising"].forEach((name) => Reflect.deleteProperty(WebAssembly, name));
      },
      { hide, canSuspend },
    );
    return new Tab(await context.newPage(), this.site);
  }
}

export class Tab {
  /** @type {string[]} Errors of the console and of GL, and requests to other sites. */
  faults = [];
  /** What has been fetched since the last address was opened, as it would be if gzipped. */
  bytes = 0;

  /**
   * @param {Page} page
   * @param {string} site
   */
  constructor(page, site) {
    this.page = page;
    this.site = site;
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("console", (message) => {
      if (message.type() === "error" || /GL_INVALID|WebGL: (?!CONTEXT_LOST)/.test(message.text())) this.faults.push(message.text());
    });
    page.on("request", (request) => {
      if (request.url().startsWith("blob:")) return;
      if (!request.url().startsWith(site)) return this.faults.push(`it asked for ${request.url()}`);
      const path = join(SITE, new URL(request.url()).pathname.slice(FOLDER.length));
      if (!gzippedSizes.has(path) && existsSync(path)) gzippedSizes.set(path, gzipSync(readFileSync(path)).length);
      this.bytes += gzippedSizes.get(path) ?? 0;
    });
  }

  /** Gives its state once it has one. */
  async open(/** @type {string} */ query) {
    this.bytes = 0;
    await this.page.goto(`${this.site}index.html${query}`);
    return this.rest();
  }

  /** Waits until nothing more is being drawn, and gives the state. */
  async rest() {
    await this.page.waitForSelector("body:not([data-state=loading]):not([aria-busy=true])");
    return this.page.getAttribute("body", "data-state");
  }

  /** Waits until the page's description of the view has these words in it. */
  async says(/** @type {string | RegExp} */ words) {
    await this.page.locator("#description", { hasText: words }).waitFor({ state: "attached" });
    return (await this.page.textContent("#description")) ?? "";
  }

  /** Waits until the address has this in it, and gives its query. */
  async address(/** @type {RegExp} */ wanted) {
    await this.page.waitForURL(wanted);
    return new URL(this.page.url()).searchParams;
  }

  /**
   * @param {string} name Its file's, in OUT.
   * @param {{x: number, y: number, width: number, height: number}} [clip]
   */
  async picture(name, clip) {
    const [path, bytes] = [join(OUT, `${name}.png`), await this.page.screenshot(clip ? { clip } : {})];
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
    return PNG.sync.read(bytes);
  }

  /**
   * Drops files of OUT on the page, together.
   * @param {string[]} names
   */
  async drop(...names) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: names.map((name) => join(OUT, name)), dragOperationsMask: 1 };
    for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
      await session.send("Input.dispatchDragEvent", { type, x: 100, y: 100, data });
    }
  }

  /**
   * Saves what `action` downloads into OUT, and gives its name.
   * @param {() => Promise<void>} action
   */
  async download(action) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), action()]);
    await file.saveAs(join(OUT, file.suggestedFilename()));
    return file.suggestedFilename();
  }

  /** Fails if anything has gone wrong in it. */
  async close() {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }
}
