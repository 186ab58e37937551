// Does what live.hawk does, and waits for each page by its last item: node live.js BROWSER URL
const { chromium } = require('playwright-core');

async function main(executablePath, url) {
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage();
  const print = async selector => console.log((await page.locator(selector).allTextContents()).join('\n'));
  const arrival = n => page.getByText(`item 19 of page ${n}`, { exact: true }).waitFor();

  await page.goto(url);
  await page.locator('[name=user]').fill('ann');
  await page.locator('[type=password]').fill('open sesame');
  await page.keyboard.press('Enter');
  for (let n = 1; ; n++) {
    await arrival(n);
    await print('.order');
    if (await page.locator('.next').isDisabled()) break;
    await page.locator('.next').click();
  }
  await page.locator('.feed').click();
  for (let n = 1; ; n++) {
    await arrival(n);
    if (await page.locator('.more').isDisabled()) break;
    await page.locator('.more').click();
  }
  await print('.post');
  await browser.close();
}

main(...process.argv.slice(2));
