// `node bench/recall.mjs [WORKLOAD...] [--misses]`: how much of the recursion that real packages show when they run
// is reported. A recursion counts as caught when each of its loops holds a reported function.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { witness } from './recall/witness.mjs';
import { check, installPinned, printHead, printRow } from './support/run.mjs';

const FOLDER = fileURLToPath(new URL('recall', import.meta.url));

const { values, positionals } = parseArgs({ options: { misses: { type: 'boolean' } }, allowPositionals: true });
const workloads = readdirSync(join(FOLDER, 'workloads'))
  .map((file) => basename(file, '.js'))
  .filter((name) => name !== 'nest');
const unknown = positionals.find((name) => !workloads.includes(name));
if (unknown) {
  console.error(`There is no workload "${unknown}". There are: ${workloads.join(', ')}.`);
  process.exit(2);
}

/** Babel counts columns from 0, and a report from 1. */
const order = (place, position) => place.line - position.line || place.column - 1 - position.column;
const isAt = ({ file, from, to }, place) => place.file === file && order(place, from) >= 0 && order(place, to) <= 0;

async function score(name) {
  const entry = `workloads/${name}.js`;
  const recursions = await witness(FOLDER, entry);
  const { findings } = check(FOLDER, entry, '--dependencies', 'check', '--no-cache').result;
  const namedBy = (...rules) => findings.flatMap(({ rule, functions }) => (rules.includes(rule) ? functions : []));
  const missedBy = (places) => {
    const isMissed = (loop) => !loop.some((fn) => places.some((place) => isAt(fn, place)));
    return recursions.map((loops) => loops.find(isMissed)).filter(Boolean);
  };
  const named = namedBy('recursion', 'possible-recursion');
  const missed = missedBy(named);
  const counts = [
    recursions.length,
    recursions.length - missed.length,
    recursions.length - missedBy(namedBy('recursion')).length,
    new Set(named.map(({ file, line, column }) => `${file}:${line}:${column}`)).size,
  ];
  printRow(name, ...counts);
  return { counts, missed };
}

installPinned(FOLDER);
printHead('Workload', 'Recursions witnessed', 'Caught', 'Caught as errors', 'Functions named');
const scores = [];
for (const name of positionals.length > 0 ? positionals : workloads) scores.push(await score(name));
const totals = scores[0].counts.map((_, at) => scores.reduce((sum, { counts }) => sum + counts[at], 0));
const withShare = (count) => `${count} (${Math.round((100 * count) / totals[0])}%)`;
printRow('All', totals[0], withShare(totals[1]), withShare(totals[2]), totals[3]);

for (const loop of values.misses ? scores.flatMap(({ missed }) => missed) : []) {
  console.log('\nMissed:');
  for (const { name, file, from } of loop) console.log(`  ${file}:${from.line}:${from.column + 1} ${name}`);
}
