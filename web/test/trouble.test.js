// What a page meets and a desktop does not: strangers' addresses, a lost context, a poor browser, a failing host.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Browser, assertSame, desktop, desktopPicture, difference } from "./browser.js";

const viewport = { width: 320, height: 180 };
const browser = await Browser.start();
after(() => browser.stop());

test("a bad address is refused with the cause, as text, and nothing that it names is fetched", async () => {
  const tab = await browser.tab({ viewport });
  for (const [query, words] of /** @type {const} */ ([
    ["demo=crome", "did you mean `chrome`"],
    ["demo=<img src=x onerror=document.title=1>", "<img src=x"],
    ["set=environment.map=icon.svg", "cannot name a file"],
    [`set=teapot.texture=${tab.site}../elsewhere.png`, "cannot name a file"],
    ["set=teapot.segments=1024", "as far as the slider"],
    ["set=teapot.ior=0", "not between"],
    ["samples=65536", "expected 1 to 256"],
  ])) {
    assert.equal(await tab.open(`?${query}`), "failed");
    assert((await tab.page.innerText("#notice")).includes(words), await tab.page.innerText("#notice"));
    assert.equal(await tab.page.locator("img").count(), 0);
  }
  await tab.close();
});

test("the heaviest address leaves the page answering", async () => {
  const tab = await browser.tab({ viewport });
  const heavy = ["*.segments=128", "*.technique=reflect", "*.source=capture", "*.resolution=512", "interreflection.rounds=8"];
  await tab.page.goto(`${tab.site}index.html?demo=interreflection&samples=256${heavy.map((change) => `&set=${change}`).join("")}`);
  await tab.page.getByText("Drawing…").waitFor();
  await tab.picture("trouble/heavy");
  await tab.page.getByText("Start afresh").click();
  await tab.says("Reflective environment mapping");
  await tab.close();
});

test("a lost context comes back with the same picture, the user's panorama included", async () => {
  await desktop("convert", "test-cube", "lost.hdr", "--to", "latlong", "--size", "128");
  const tab = await browser.tab();
  await tab.open("?demo=mirror&set=mirror.clip_plane=false");
  await tab.drop("lost.hdr");
  await tab.says("With your lost.hdr");
  await tab.rest();
  const stage = { x: 200, y: 35, width: 656, height: 250 };
  const before = await tab.picture("trouble/before-loss", stage);
  const loser = await tab.page.evaluateHandle(() => document.querySelector("canvas")?.getContext("webgl2")?.getExtension("WEBGL_lose_context"));
  await loser.evaluate((extension) => extension?.loseContext());
  await tab.page.getByText("took its graphics away").waitFor();
  await loser.evaluate((extension) => extension?.restoreContext());
  assert.equal(await tab.rest(), "drawn");
  assert.equal(difference(await tab.picture("trouble/after-loss", stage), before).mean, 0);
  await tab.close();
});

test("with no floats to draw into it says so, and draws", async () => {
  const tab = await browser.tab({ hide: ["EXT_color_buffer_float", "EXT_color_buffer_half_float"] });
  await tab.page.goto(`${tab.site}index.html?demo=chrome`);
  await tab.says("cannot draw into floats");
  await tab.page.setViewportSize(viewport);
  await tab.open("?demo=chrome&bare=1");
  assertSame(await tab.picture("trouble/no-floats"), await desktopPicture("trouble/no-floats", "chrome", "--size", "320x180"));
  await tab.close();
});

test("with no WebGL 2 it says so", async () => {
  const tab = await browser.tab({ viewport });
  await tab.page.addInitScript(() => Object.assign(HTMLCanvasElement.prototype, { getContext: () => null }));
  assert.equal(await tab.open(""), "failed");
  assert.match(await tab.page.innerText("#notice"), /needs WebGL 2/);
  await tab.close();
});

test("with no tessellation it says so", async () => {
  const tab = await browser.tab();
  await tab.page.goto(`${tab.site}index.html?demo=displacement&samples=1`);
  await tab.says("is subdivided on the CPU instead");
  await tab.close();
});

test("a picture that the host fails to send is named, and is asked for again", async () => {
  const tab = await browser.tab();
  await tab.open("?demo=cube-faces&samples=1");
  await tab.page.route("**/sky-py.image", (route) => route.fulfill({ status: 503 }), { times: 1 });
  await tab.page.keyboard.press("ArrowRight");
  await tab.says("pictures/sky-py.image could not be fetched: the server answered 503");
  await tab.rest();
  await tab.page.keyboard.press("ArrowRight");
  await tab.says("Reflective environment mapping");
  assert.match(tab.faults.splice(0).join("\n"), /^[^\n]*503[^\n]*$/);
  await tab.close();
});
