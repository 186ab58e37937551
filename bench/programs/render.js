// Prints the items of pages that scripts build, as render.hawk does: node render.js BROWSER TABS URL...
const { chromium } = require('playwright-core');

async function main(executablePath, tabs, ...urls) {
  const browser = await chromium.launch({ executablePath });
  const context = await browser.newContext();
  const items = [];
  let next = 0;
  async function work() {
    const page = await context.newPage();
    while (next < urls.length) {
      const i = next++;
      await page.goto(urls[i], { waitUntil: 'networkidle' });
      items[i] = await page.$$eval('li', found => found.map(item => item.textContent));
    }
  }
  await Promise.all(Array.from({ length: Number(tabs) }, work));
  console.log(items.flat().join('\n'));
  await browser.close();
}

main(...process.argv.slice(2));
