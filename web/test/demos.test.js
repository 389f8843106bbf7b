// Every demo in the browser, against the desktop's picture of it. They share the Rust and the shaders, but not the
// driver, the shader compiler or src/gl/webgl/.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Browser, desktop, desktopPicture, difference } from "./browser.js";

const viewport = { width: 320, height: 180 };
/** Those that many phones lack, and with them the drawing into 32-bit floats. */
const OPTIONAL = ["EXT_float_blend", "OES_texture_float_linear", "WEBGL_clip_cull_distance", "EXT_color_buffer_float"];
const MOST_BYTES = 6_000_000;
/** What no demo has as it comes, and WebGL must do in a way of its own. */
const VARIANTS = [
  ["mirror-hall", "*.clip=planes", "*.bounces=2"],
  ["mirror", "*.clip_plane=false"],
  ["cube-seams", "output.panel=2"],
  ["displacement", "floor.overlay=none"],
  ["chrome", "teapot.overlay=triangles", "teapot.segments=16"],
];
/**
 * The one demo that cannot keep within the bounds. A panel of it is tessellated on the CPU, into other triangles, and
 * it draws their edges. It is held to the bounds without its edges, and edges are held to them on the teapot.
 */
const EXEMPT = "displacement";

const browser = await Browser.start();
after(() => browser.stop());
const tabs = { all: await browser.tab({ viewport }), few: await browser.tab({ viewport, hide: OPTIONAL }) };
const demos = (await desktop("list")).trim().split("\n").map((line) => line.split(" ").slice(0, 1));

for (const [index, [demo = "", ...changes]] of [...demos, ...VARIANTS].entries()) {
  // One sample shows any error at its sharpest, and four try the jitter and the bias of mip levels.
  const samples = index % 4 === 1 ? "4" : "1";
  test([demo, ...changes].join(" "), async (t) => {
    const name = `demos/${[demo, ...changes.map(() => "changed")].join("-")}`;
    const sets = changes.flatMap((change) => ["--set", change]);
    const right = await desktopPicture(name, demo, ...sets, "--size", "320x180", "--time", "1.5", "--samples", samples);
    const query = `?demo=${demo}${changes.map((change) => `&set=${change}`).join("")}&time=1.5&samples=${samples}&bare=1`;
    const open = async (/** @type {[string, import("./browser.js").Tab]} */ [extensions, tab]) => {
      const [state, picture] = [await tab.open(query), await tab.picture(`${name}.${extensions}`)];
      return { extensions, state, faults: tab.faults.splice(0), bytes: tab.bytes, ...difference(picture, right) };
    };
    const results = await Promise.all(Object.entries(tabs).map(open));
    const figures = results.map(({ extensions, mean, p95 }) => `${extensions}: mean ${mean.toFixed(2)}, 95% ${p95}`);
    t.diagnostic(`${figures.join("; ")}; ${results[0]?.bytes} bytes`);
    for (const { extensions, state, faults, bytes, mean, p95 } of results) {
      assert.deepEqual({ extensions, state, faults }, { extensions, state: "drawn", faults: [] });
      const isExempt = demo === EXEMPT && changes.length === 0;
      assert(isExempt ? mean < 8 : mean <= 3 && p95 <= 12, `with ${extensions} extensions the mean is ${mean}, and 95% are within ${p95}`);
      assert(bytes <= MOST_BYTES, `${bytes} bytes were fetched`);
    }
  });
}
