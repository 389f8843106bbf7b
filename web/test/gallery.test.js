// The gallery, and the ways between it and the demos.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Browser } from "./browser.js";

const browser = await Browser.start();
after(() => browser.stop());

test("each entry links to its live demo, and the window to the gallery", async () => {
  const tab = await browser.tab();
  await tab.open("?demo=irradiance&samples=1");
  const [gallery] = await Promise.all([tab.page.waitForEvent("popup"), tab.page.mouse.click(683, 17)]);
  await gallery.waitForURL(`${tab.site}gallery/index.html#irradiance`);
  const links = await gallery.locator("article a.live").evaluateAll((links) => links.map((link) => link.getAttribute("href") ?? ""));
  assert(links.length > 80 && links.length === (await gallery.locator("article").count()));
  assert.equal(await gallery.getAttribute("#mirror a.live", "href"), "../index.html?demo=mirror");

  // Every demo as it comes is opened elsewhere.
  const changed = links.filter((link) => link.includes("&set="));
  assert(changed.length > 0);
  for (const link of changed) assert.equal(await tab.open(`${link.slice(link.indexOf("?"))}&samples=1&time=0`), "drawn", link);
  await gallery.click("#irradiance a.live");
  await gallery.waitForSelector("body[data-state=drawn]");
  await tab.close();
});

test("it can be embedded in another page", async () => {
  const tab = await browser.tab();
  await tab.page.goto(`${tab.site}gallery/index.html`);
  await tab.page.setContent(`<iframe src="${tab.site}index.html?demo=irradiance&bare=1" width="480" height="270"></iframe>`);
  await tab.page.frameLocator("iframe").locator("body[data-state=drawn]").waitFor();
  await tab.close();
});
