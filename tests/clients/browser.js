// A reader's way through the sample catalogue in Chromium. The argument is the server's address.
const assert = require("node:assert/strict");
const { existsSync } = require("node:fs");
const { delimiter, join } = require("node:path");
const axe = require("axe-core");
const { chromium } = require("playwright-core");

const home = process.argv[2];
const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));

async function isAccessible(page) {
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate(() => axe.run());
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(serious.map(({ id, nodes }) => `${page.url()} ${id}: ${nodes[0].html}`), []);
  assert.ok(passes.length > 10);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${page.url()} is too wide`);
}

async function findsAnEdition(page, check) {
  await page.goto(home);
  await check(page);
  await page.getByRole("search").getByLabel("Search").first().fill("kivi sju brodre");
  await page.keyboard.press("Enter");
  await page.waitForURL(/search/);
  assert.match(await page.getByRole("status").innerText(), /brodre.*results for kivi sju bröder/s);
  await check(page);
  await page.getByRole("navigation", { name: "Narrow" }).getByRole("link", { name: "Swedish" }).click();
  await page.waitForURL(/language=sv/);
  assert.equal(await page.locator(".chosen").innerText(), "Swedish ×");
  await check(page);
  await page.getByRole("link", { name: "Seitsemän veljestä", exact: true }).first().click();
  await page.waitForURL(/work\/seitseman-veljesta/);
  await check(page);
  await page.goto(`${page.url()}?language=en`);
  assert.equal(await page.getByRole("row", { name: /1919/ }).count(), 0);
  await page.getByRole("combobox", { name: "Language" }).selectOption("sv");
  await page.getByRole("button", { name: "Filter" }).click();
  await page.waitForURL(/language=sv/);
  await check(page);
  
await page.getByRole("row", { name: /1919/ }).getByRole("link").first().click();
  await page.waitForURL(/manifestation/);
  assert.match(await page.locator(".isbd").innerText(), /Sju bröder.*1919/s);
  await check(page);
}

async function takesASuggestion(page) {
  await page.goto(home);
  const box = page.getByRole("combobox", { name: "Search" });
  await box.fill("aleksis ki");
  await page.getByRole("option", { name: /^Kivi, Aleksis/ }).waitFor();
  await isAccessible(page);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.waitForURL(/person\/kivi/);
  await box.fill("seitsem");
  await page.getByRole("option", { name: /^Seitsemän veljestä Kivi/ }).click();
  await page.waitForURL(/work\/seitseman-veljesta/);
}

async function runsAQuery(page) {
  await page.goto(`${home}sparql`);
  await page.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText("SELECT ?translation { ?translation ");
  await page.keyboard.type("isatranslationof");
  await page.getByRole("option", { name: /frbrer:P2064/ }).click();
  await page.keyboard.insertText(" ?original } ORDER BY ?translation");
  await page.keyboard.press("Control+Enter");
  await page.waitForURL(/query=.*P2064/);
  await isAccessible(page);
  await page.getByRole("link", { name: /\(expression:sju-broder\)/ }).click();
  await page.waitForURL(/expression\/sju-broder/);
  await isAccessible(page);
}

(async () => {
  const executablePath = process.env.WEMI_CHROMIUM ?? onPath.find(existsSync);
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  try {
    const phone = { colorScheme: "dark", viewport: { width: 360, height: 740 } };
    for (const options of [{ colorScheme: "light" }, phone]) {
      const page = await browser.newPage(options);
      const faults = [];
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      await findsAnEdition(page, isAccessible);
      await takesASuggestion(page);
      await runsAQuery(page);
      for (const path of ["person/kivi", "browse/work/1.html", "dumps/", "vocabulary", "?lang=cs"]) {
        await page.goto(home + path);
        await isAccessible(page);
      }
      assert.deepEqual(faults, []);
    }
    await findsAnEdition(await browser.newPage({ javaScriptEnabled: false }), () => {});
  } finally {
    await browser.close();
  }
})();
