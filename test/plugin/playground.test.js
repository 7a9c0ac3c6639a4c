import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { overlaysOf, useBrowser } from './support/browser.js';
import { eventually, serve } from './support/dev-server.js';
import { CHECKOUT } from './support/projects.js';

const open = useBrowser();

test('the demo fails a build, annotates the cycle, and passes', () => {
  const printed = execFileSync(process.execPath, ['scripts/demo.mjs'], {
    cwd: CHECKOUT,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  expect(printed).toContain('built in');
});

test('the playground has one finding, which fits in the overlay, and works behind it', async () => {
  const { url, latest } = await serve(`${CHECKOUT}playground`);
  const tab = await open(url);
  await eventually(() => overlaysOf(tab)).toEqual([expect.stringContaining('renderFolder calls renderEntry')]);
  expect(latest()).toEqual(['recursion src/render-entry.ts:5']);
  const lines = (await tab.locator('vite-error-overlay .frame').textContent()).split('\n');
  expect(lines.filter((line) => line.length > 82)).toEqual([]);

  await tab.keyboard.press('Escape');
  const file = tab.locator('#tree button').last();
  await file.click();
  expect(await tab.locator('#details dd').first().innerText()).toContain(`/${await file.innerText()}`);
});
