// The window, used by hand. Whatever it then shows is held against the desktop's picture of the same scene.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { PNG } from "pngjs";
import { Browser, OUT, assertSame, desktop, desktopPicture, difference } from "./browser.js";

/** Where things are in a window of 1200x660. */
const STAGE = { x: 200, y: 35, width: 656, height: 369 };
const SIZE = ["--size", "656x369", "--samples", "4"];
const BUTTONS = { open: 353, saveScene: 428, screenshot: 521, copyLink: 609 };

const browser = await Browser.start();
after(() => browser.stop());

/** @param {URLSearchParams} query */
const sets = (query) => query.getAll("set").flatMap((change) => ["--set", change]);

/**
 * @param {import("./browser.js").Tab} tab
 * @param {[number, number]} from
 * @param {[number, number]} to
 */
async function drag({ page }, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

for (const canSuspend of [true, false]) {
  test(`a drag and a slider change the picture, and a copied link has both${canSuspend ? "" : ", with no suspending"}`, async () => {
    const tab = await browser.tab({ canSuspend });
    await tab.open("");
    const before = await tab.picture("window/first", STAGE);
    await drag(tab, [500, 200], [600, 230]);
    await drag(tab, [1102, 124], [1020, 124]);
    const query = await tab.address(/reflectivity/);
    const [x, y] = JSON.parse(query.getAll("set").find((change) => change.startsWith("camera.eye="))?.slice(11) ?? "");
    assert(x < -1 && y > 1, "the scene follows the hand");
    await tab.rest();
    const shown = await tab.picture("window/dragged", STAGE);
    assert(difference(shown, before).mean > 15);
    assertSame(shown, await desktopPicture("window/dragged", "chrome", ...SIZE, ...sets(query)));

    await tab.page.mouse.click(BUTTONS.copyLink, 17);
    await tab.says("The link is copied.");
    const link = await tab.page.evaluate(() => navigator.clipboard.readText());
    assert.equal(link, tab.page.url());
    await tab.open(new URL(link).search);
    assert.equal(difference(await tab.picture("window/linked", STAGE), shown).mean, 0);
    await tab.close();
  });
}

test("files come in by a drop or the picker, and go out as downloads", async () => {
  await desktop("convert", "test-cube", "panorama.hdr", "--to", "latlong", "--size", "256");
  writeFileSync(join(OUT, "kite.obj"), "mtllib kite.mtl\nusemtl red\nv 0 0 0\nv 2 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 3 4\nf 1 4 2\nf 2 4 3\n");
  writeFileSync(join(OUT, "kite.mtl"), "newmtl red\nKd 1 0 0\n");
  writeFileSync(join(OUT, "broken.hdr"), "#?RADIANCE\n");
  const tab = await browser.tab();
  const plain = await tab.open("?set=teapot.texture=none&set=teapot.reflectivity=0.5").then(() => tab.picture("window/plain", STAGE));
  /** @param {string[]} words */
  const showsAs = async (...words) => {
    const right = await desktopPicture("window/brought", ...words, ...SIZE);
    assert(difference(right, plain).mean > 15);
    await tab.says(`With your ${words.at(-1)}`);
    await tab.rest();
    assertSame(await tab.picture("window/brought", STAGE), right);
    return right;
  };
  const own = ["chrome", "--set", "teapot.texture=none", "--set", "teapot.reflectivity=0.5", "--env", "panorama.hdr"];

  await tab.drop("panorama.hdr");
  await showsAs(...own);
  const [picker] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.page.mouse.click(BUTTONS.open, 17)]);
  await picker.setFiles(["kite.mtl", "kite.obj"].map((name) => join(OUT, name)));
  const right = await showsAs(...own, "--model", "kite.obj");

  const scene = await tab.download(() => tab.page.mouse.click(BUTTONS.saveScene, 17));
  assert.equal(difference(await desktopPicture("window/saved", scene, ...SIZE), right).mean, 0);
  const screenshot = await tab.download(() => tab.page.mouse.click(BUTTONS.screenshot, 17));
  assertSame(PNG.sync.read(readFileSync(join(OUT, screenshot))), right);
  await tab.drop("broken.hdr");
  await tab.says("broken.hdr: ");

  await tab.page.keyboard.press("2");
  await tab.says("99th percentile");
  await tab.drop(screenshot);
  await tab.says(/^(?![^]*99th percentile)/);
  await tab.page.keyboard.press("Enter");
  assert(Number(/mean ([\d.]+)/.exec(await tab.says("99th percentile"))?.[1]) < 1, "its own screenshot is a scan that it matches");
  await tab.close();
});

test("Compare gives the desktop's figures, and keys are answered while it traces", async () => {
  const tab = await browser.tab({ canSuspend: false });
  await tab.open("?demo=mirror&tab=compare");
  const right = JSON.parse(await desktop("compare", "mirror", "--against", "ray", ...SIZE, "--json"));
  const mean = Number(/mean ([\d.]+)/.exec(await tab.says("99th percentile"))?.[1]);
  assert(Math.abs(mean - right.mean) < 0.2, `${mean} against ${right.mean}`);
  await tab.page.keyboard.press("a");
  await tab.says("WebGL has no fixed-function pipeline");

  // At its best, this would take minutes.
  await tab.page.goto(`${tab.site}index.html?demo=two-boundaries&samples=256`);
  await tab.says("Refraction in and out");
  await tab.page.keyboard.press("3");
  await tab.says("After “");
  await tab.close();
});

test("a key is answered while an 8192x4096 panorama loads, and cancels it", async () => {
  await desktop("convert", "directions", "large.jpg", "--to", "latlong", "--size", "4096");
  const tab = await browser.tab();
  await tab.open("?demo=cube-faces&samples=1");
  await tab.drop("large.jpg");
  await tab.page.waitForSelector("body[data-state=loading]");
  await tab.page.keyboard.press("Escape");
  await tab.rest();
  assert.doesNotMatch(await tab.says(""), /With your/);
  await tab.drop("large.jpg");
  await tab.page.waitForSelector("body[data-state=loading]");
  await tab.page.keyboard.press("4");
  await tab.address(/tab=probe/);
  await tab.picture("window/loading");
  await tab.says("With your large.jpg");
  await tab.close();
});

test("Passes reads the depth and the stencil, and Probe and Code open", async () => {
  const tab = await browser.tab();
  await tab.open("?demo=mirror&tab=passes");
  await tab.says("stencil, 0 (black) and 1");
  const stencil = await tab.picture("window/stencil", STAGE);
  const red = (/** @type {PNG} */ picture, /** @type {number} */ x, /** @type {number} */ y) => picture.data[4 * (y * STAGE.width + x)] ?? 0;
  assert.deepEqual([red(stencil, 260, 120), red(stencil, 100, 120), red(stencil, 300, 260)], [255, 0, 0], "the glass, the sky, the teapot");
  await tab.page.keyboard.press("z");
  await tab.says("depth, from 0.");
  const depth = await tab.picture("window/depth", STAGE);
  assert(red(depth, 300, 260) > red(depth, 260, 120) && red(depth, 260, 120) > 0 && red(depth, 100, 120) === 0, "nearer is whiter");

  await tab.page.keyboard.press("1");
  await tab.page.mouse.click(520, 250);
  await tab.address(/tab=probe/);
  await tab.page.keyboard.press("5");
  await tab.rest();
  await tab.page.keyboard.press("Control+End");
  await tab.page.keyboard.type("// mine");
  await tab.rest();
  await tab.picture("window/probe-and-code");
  assert.match(await tab.page.evaluate(() => Object.values(localStorage).join()), /Edited in Mirrorball's window[^]*\/\/ mine/);
  await tab.close();
});

test("an exercise is solved by typing, outlasts a reload, and is handed in", async () => {
  const tab = await browser.tab();
  const { keyboard } = tab.page;
  await tab.open("?exercise=reflect");
  await keyboard.type("\nvec3 P = (modelToWorld * position).xyz, N = normalize(mat3(modelToWorld) * normal);\nR = 2 * reflect(P - eyePositionW, N);");
  await keyboard.press("Control+Enter");
  await tab.says("It cannot be drawn.");
  await tab.picture("window/exercise-error");
  await keyboard.press("Shift+Home");
  await tab.page.evaluate(() => navigator.clipboard.writeText("R = reflect(P - eyePositionW, N);"));
  await keyboard.press("Control+v");
  await keyboard.press("Control+Enter");
  await tab.says("Passed");

  await tab.page.reload();
  await tab.says("Passed");
  await tab.picture("window/exercise");
  const archive = await tab.download(() => keyboard.press("Control+s"));
  await tab.close();
  rmSync(join(OUT, "my-work-1"), { recursive: true, force: true });
  execFileSync("unzip", [archive], { cwd: OUT });
  assert.match(await desktop("exercise", "check", "my-work-1"), /pass/i);

  const other = await browser.tab();
  await other.open("");
  await other.drop(archive);
  await other.says("Passed");
  await other.close();
});

test("every exercise's answer passes, with no optional extension", async (t) => {
  const tab = await browser.tab({ hide: ["EXT_float_blend", "OES_texture_float_linear", "WEBGL_clip_cull_distance"] });
  await tab.open("?demo=irradiance");
  rmSync(join(OUT, "answers"), { recursive: true, force: true });
  for (const [name = ""] of (await desktop("exercise", "list")).trim().split("\n").map((line) => line.split(" "))) {
    await t.test(name, async () => {
      await desktop("exercise", "answer", name, `answers/${name}`);
      await tab.drop(`answers/${name}`);
      await tab.address(new RegExp(`exercise=${name}$`));
      await tab.rest();
      assert.match(await tab.says(/Passed|Not yet|cannot/), /Passed/);
    });
  }
  await tab.close();
});
