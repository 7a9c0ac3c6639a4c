// Each export of a file in fixtures/timing hands a callback to one API. The real package says whether that is run at once.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { useBrowser } from '../plugin/support/browser.js';
import { createProject } from '../support/project.js';

const FOLDER = new URL('../fixtures/timing/', import.meta.url);
const OBSERVER = fileURLToPath(new URL('../support/observe-timing.js', import.meta.url));

const open = useBrowser();

async function observeInBrowser(url) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(url)],
    bundle: true,
    globalName: 'apis',
    write: false,
  });
  const tab = await open('about:blank');
  await tab.addScriptTag({ content: outputFiles[0].text });
  return tab.evaluate(() => {
    const observed = {};
    for (const [name, use] of Object.entries(globalThis.apis)) {
      let hasRun = false;
      use(() => void (hasRun = true));
      observed[name] = hasRun;
    }
    return observed;
  });
}

function observe(url) {
  // Without the condition, Solid and Svelte load what they run on a server.
  const flags = url.pathname.endsWith('react.js') ? [] : ['--conditions=browser'];
  return JSON.parse(
    execFileSync(process.execPath, [...flags, OBSERVER, url.href], { encoding: 'utf8', stdio: 'pipe' }),
  );
}

test.each(readdirSync(FOLDER))('%s: a callback closes a cycle exactly where it is run at once', async (file) => {
  const url = new URL(file, FOLDER);
  const observed = file.endsWith('.browser.js') ? await observeInBrowser(url) : observe(url);
  const names = Object.keys(observed);
  const loops = names.map((name) => `export function ${name}() { apis.${name}(() => ${name}()); }\n`);
  const root = createProject({
    'main.js': `${loops.join('')}import * as apis from './apis.js';\n`,
    'apis.js': readFileSync(url, 'utf8'),
  });
  const { findings } = await check({ root, files: 'main.js', cache: false });
  const verdictOn = (line) =>
    findings.find(({ functions }) => functions.some((fn) => fn.file === 'main.js' && fn.line === line))?.rule;
  expect(Object.values(observed)).toContain(true);
  expect(Object.fromEntries(names.map((name, index) => [name, verdictOn(index + 1)]))).toEqual(
    Object.fromEntries(names.map((name) => [name, observed[name] ? 'recursion' : undefined])),
  );
});
