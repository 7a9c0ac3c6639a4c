// What the plugin adds to a build, and how soon the dev server has judged an edit. Run `npm run build` first.
import { execFileSync, execSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { timeDevEdits } from './builds/dev-edit.mjs';

const APP = fileURLToPath(new URL('builds/app', import.meta.url));
const BUILD_ONCE = fileURLToPath(new URL('builds/build-once.mjs', import.meta.url));

const { values, positionals } = parseArgs({ options: { rounds: { type: 'string' } }, allowPositionals: true });
const rounds = Number(values.rounds ?? 9);
const parts = positionals.length > 0 ? positionals : ['vite', 'rollup', 'esbuild', 'dev'];

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
const ms = (time) => `${Math.round(time)} ms`;

/** The kinds of build take turns, so that a busy moment of the machine hits them alike. */
function compareBuilds(bundler) {
  if (!existsSync(`${APP}/node_modules`)) execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: APP });
  const cwd = mkdtempSync(join(tmpdir(), 'builds-'));
  process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));
  for (const part of ['package.json', 'index.html', 'src'])
    cpSync(join(APP, part), join(cwd, part), { recursive: true });
  symlinkSync(join(APP, 'node_modules'), join(cwd, 'node_modules'), 'junction');

  const times = { alone: [], cold: [], unchanged: [], edited: [] };
  function timeBuild(kind) {
    const start = performance.now();
    execFileSync(process.execPath, [BUILD_ONCE, bundler, kind === 'alone' ? '' : '--check'], { cwd, stdio: 'inherit' });
    times[kind].push(performance.now() - start);
  }
  for (let round = 0; round < rounds; round++) {
    rmSync(join(cwd, 'node_modules/.cache'), { recursive: true, force: true });
    for (const kind of ['alone', 'cold', 'unchanged']) timeBuild(kind);
    appendFileSync(join(cwd, 'src/tickets.ts'), `export const count${round} = () => load().length;\n`);
    timeBuild('edited');
  }
  const alone = median(times.alone);
  const added = (kind) => `${ms(median(times[kind]))} (+${Math.round((median(times[kind]) / alone - 1) * 100)}%)`;
  console.log(`${bundler}: ${ms(alone)} alone, ${added('cold')} with a cold cache`);
  console.log(`  with a warm one: ${added('unchanged')} if nothing changed, ${added('edited')} after an edit`);
}

async function compareEdits() {
  const times = await timeDevEdits(rounds);
  const cold = median(times.cold);
  const after = (kind) => `${ms(median(times[kind]))} (${(median(times[kind]) / cold).toFixed(2)} of it)`;
  console.log(`dev: ${ms(cold)} for a cold check`);
  console.log(
    `  after an edit the overlay is right in ${after('overlay')}, and the whole report in ${after('report')}`,
  );
  console.log(`  a hot update leaves after ${ms(median(times.update))}, and ${ms(median(times.plainUpdate))} alone`);
}

for (const part of parts) await (part === 'dev' ? compareEdits() : compareBuilds(part));
