// What the plugin adds to a build, and how soon the dev server has judged an edit. Run `npm run build` first.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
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

function timeBuild(bundler, ...flags) {
  const start = performance.now();
  execFileSync(process.execPath, [BUILD_ONCE, bundler, ...flags], { cwd: APP, stdio: 'inherit' });
  return performance.now() - start;
}

/** The three take turns, so that a busy moment of the machine hits them alike. */
function compareBuilds(bundler) {
  if (!existsSync(`${APP}/node_modules`)) execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: APP });
  const times = { plain: [], cold: [], warm: [] };
  for (let round = 0; round < rounds; round++) {
    times.plain.push(timeBuild(bundler));
    rmSync(`${APP}/node_modules/.cache`, { recursive: true, force: true });
    times.cold.push(timeBuild(bundler, '--check'));
    times.warm.push(timeBuild(bundler, '--check'));
  }
  const plain = median(times.plain);
  const added = (kind) => `${ms(median(times[kind]))} (+${Math.round((median(times[kind]) / plain - 1) * 100)}%)`;
  console.log(`${bundler}: ${ms(plain)} alone, ${added('warm')} with a warm cache, ${added('cold')} cold`);
}

async function compareEdits() {
  const times = await timeDevEdits(rounds);
  const [cold, verdict] = [median(times.cold), median(times.verdict)];
  console.log(
    `dev: ${ms(cold)} for a cold check, ${ms(verdict)} to judge an edit (${(verdict / cold).toFixed(2)} of it)`,
  );
  console.log(`     a hot update leaves after ${ms(median(times.update))}, and ${ms(median(times.plainUpdate))} alone`);
}

for (const part of parts) await (part === 'dev' ? compareEdits() : compareBuilds(part));
