// How time and memory grow with ten times the code. Run `npm run build` first.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { check, compare, printHead, printRow } from './support/run.mjs';

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '3' } } });

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

const SHARED = `
export function each(list, visit) { for (const item of list) visit(item); }
export function memo(compute) {
  const known = new Map();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key);
  };
}
export class Widget {
  constructor(rows) { this.rows = rows; }
  render() { return this.rows.map((row) => this.draw(row)); }
  draw(row) { return String(row); }
}`;

const featureModule = (index) => `
import { each, memo, Widget } from './shared.js';
import { total${index >> 1} as earlier } from './index.js';
const label = memo((row) => 'row ' + row);
export class Widget${index} extends Widget {
  draw(row) { return label(row) + super.draw(row); }
}
export function total${index}(rows) {
  let sum = new Widget${index}(rows).render().length;
  each(rows, (row) => { sum += ${index % 100 === 99 ? `total${index}(row.rows)` : index > 0 ? 'earlier(row.rows)' : '1'}; });
  return sum;
}`;

/** Every module uses the same helpers, extends the same class and imports through one barrel. One in 100 recurses. */
const application = (size) => ({
  recursions: size / 100,
  files: [
    ['shared.js', SHARED],
    [
      'index.js',
      upTo(size)
        .map((index) => `export * from './feature${index}.js';`)
        .join('\n'),
    ],
    ...upTo(size).map((index) => [`feature${index}.js`, featureModule(index)]),
  ],
});

const ring = (size) => ({
  recursions: 1,
  files: [
    [
      'index.js',
      upTo(size)
        .map((index) => `export function f${index}(n) { return n > 0 ? f${(index + 1) % size}(n - 1) : 0; }`)
        .join('\n'),
    ],
  ],
});

/** A quick run that missed the cycles, or invented some, would prove nothing. */
function runnerFor({ files, recursions }, root) {
  for (const [file, code] of files) writeFileSync(join(root, file), code);
  return () => {
    const run = check(root, 'index.js', '--no-cache');
    const rules = run.result.findings.map(({ rule }) => rule);
    if (rules.length === recursions && rules.every((rule) => rule === 'recursion')) return run;
    throw new Error(`Expected ${recursions} recursions, and got ${rules.length} findings: ${[...new Set(rules)]}`);
  };
}

const scratch = mkdtempSync(join(tmpdir(), 'no-recursion-bench-'));
try {
  printHead('Program', 'Small', 'Ten times as large', 'Time', 'Memory');
  for (const [title, generate, size] of [
    ['1,000 and 10,000 modules', application, 1000],
    ['A cycle of 5,000 and 50,000 functions', ring, 5000],
  ]) {
    const runs = [size, 10 * size].map((count) => runnerFor(generate(count), mkdtempSync(join(scratch, 'program-'))));
    const [small, large] = compare(runs, Number(values.rounds));
    const cost = ({ time, memory }) => `${Math.round(time)} ms, ${Math.round(memory)} MiB`;
    const growth = (key) => `${(large[key] / small[key]).toFixed(1)}×`;
    printRow(title, cost(small), cost(large), growth('time'), growth('memory'));
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
