// A phone of 390x844, by touch alone.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Browser } from "./browser.js";

const browser = await Browser.start();
after(() => browser.stop());

const HIDDEN = ["EXT_float_blend", "OES_texture_float_linear", "WEBGL_clip_cull_distance"];
const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true, hide: HIDDEN, canSuspend: false };

/**
 * Each finger goes from its first place to its second.
 * @param {import("./browser.js").Tab} tab
 * @param {[number, number, number, number][]} fingers
 */
async function swipe(tab, ...fingers) {
  const session = await tab.page.context().newCDPSession(tab.page);
  for (const share of [0, 0.1, 0.4, 0.7, 1]) {
    const touchPoints = fingers.map(([x, y, toX, toY], id) => ({ id, x: x + share * (toX - x), y: y + share * (toY - y) }));
    await session.send("Input.dispatchTouchEvent", { type: share === 0 ? "touchStart" : "touchMove", touchPoints });
    await tab.page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await tab.rest();
}

/**
 * @param {import("./browser.js").Tab} tab
 * @param {number} x
 * @param {number} y
 */
async function tap(tab, x, y) {
  await tab.page.touchscreen.tap(x, y);
  await tab.rest();
}

test("a finger orbits, two zoom, and a third moves a slider", async () => {
  const tab = await browser.tab(PHONE);
  const eye = async () => {
    const old = tab.page.url();
    await tab.page.waitForURL((url) => url.href !== old);
    return JSON.parse(/camera\.eye=([^&]*)/.exec(decodeURIComponent(tab.page.url()))?.[1] ?? "");
  };
  await tab.open("?demo=chrome&samples=1");
  await tab.picture("phone/first");
  const [orbited] = await Promise.all([eye(), swipe(tab, [150, 150, 220, 150])]);
  assert(orbited[0] < -1);
  const [zoomed] = await Promise.all([eye(), swipe(tab, [170, 150, 130, 150], [220, 150, 260, 150])]);
  assert(Math.hypot(...zoomed) < 0.7 * Math.hypot(...orbited));
  await swipe(tab, [282, 422, 200, 422]);
  await tab.address(/reflectivity=0\.[3-6]/);

  for (const [x, name] of /** @type {const} */ ([[32, "about"], [162, "compare"], [227, "passes"], [357, "code"]])) {
    await tap(tab, x, 285);
    await tab.picture(`phone/${name}`);
  }
  await tab.address(/^(?!.*tab=)/);
  await tab.close();
});

test("an exercise is typed on the phone's own keyboard", async () => {
  const tab = await browser.tab(PHONE);
  await tab.open("?exercise=reflect");
  await tap(tab, 290, 197);
  await tap(tab, 340, 565);
  assert.equal(await tab.page.evaluate(() => document.activeElement?.tagName), "TEXTAREA");
  // It sends text, and no keys.
  await tab.page.keyboard.insertText("\nR = reflect((modelToWorld * position).xyz - eyePositionW, normalize(mat3(modelToWorld) * normal));");
  await tab.rest();
  await tab.picture("phone/typing");
  await tap(tab, 97, 197);
  await tab.picture("phone/task");
  await tap(tab, 70, 422);
  await tab.says("Passed");
  await tab.close();
});
