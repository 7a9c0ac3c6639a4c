// Takes docs/overlay.png from the playground in Vite's dev server. Run `npm run build` first.
import { resolve } from 'node:path';
import { chromium } from 'playwright-core';
import { createServer } from 'vite';
import { findChromium } from './find-chromium.mjs';

const server = await createServer({ root: 'playground', logLevel: 'silent', server: { host: '127.0.0.1', port: 0 } });
const browser = await chromium.launch({ executablePath: await findChromium() });
try {
  await server.listen();
  const tab = await browser.newPage({ viewport: { width: 1100, height: 830 } });
  await tab.goto(server.resolvedUrls.local[0]);
  await tab.locator('vite-error-overlay .window').waitFor();
  // Where this checkout lies is of no interest to a reader.
  await tab.locator('vite-error-overlay .file-link').evaluateAll(
    (links, folder) => {
      for (const link of links) link.textContent = link.textContent.replace(folder, '');
    },
    `${resolve('.')}/`,
  );
  await tab.screenshot({ path: 'docs/overlay.png' });
} finally {
  await Promise.all([browser.close(), server.close()]);
}
