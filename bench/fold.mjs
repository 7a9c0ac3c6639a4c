// `fold` beside native recursion on bushy trees, in CPU time. Run `npm run build` first.
import { fold } from '../dist/schemes.js';

const ROUNDS = 21;
const TARGET = 3;

function grow(branches, depth) {
  const root = { value: 1, kids: [] };
  const pending = [[root, depth]];
  let size = 1;
  while (pending.length > 0) {
    const [node, levelsLeft] = pending.pop();
    if (levelsLeft === 0) continue;
    node.kids = Array.from({ length: branches }, () => ({ value: size++ % 7, kids: [] }));
    for (const kid of node.kids.toReversed()) pending.push([kid, levelsLeft - 1]);
  }
  return { root, size };
}

const kidsOf = (node) => node.kids;

function add(node, sums) {
  let sum = node.value;
  for (let index = 0; index < sums.length; index++) sum += sums[index];
  return sum;
}

/** @recursion the baseline that builds no arrays */
function sumInPlace(node) {
  let sum = node.value;
  for (const kid of node.kids) sum += sumInPlace(kid);
  return sum;
}

/** @recursion the baseline with the same step */
const sumByMap = (node) => add(node, node.kids.map(sumByMap));

const contenders = { sumInPlace, sumByMap, fold: (root) => fold(root, kidsOf, add) };

function medianTimes(root) {
  const expected = sumInPlace(root);
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, sum] of Object.entries(contenders)) {
      const start = process.cpuUsage();
      const results = [sum(root), sum(root), sum(root)];
      const { user, system } = process.cpuUsage(start);
      if (results.some((result) => result !== expected)) throw new Error(`${name} gave a wrong sum`);
      times[name].push((user + system) / 1000 / results.length);
    }
  }
  return Object.values(times).map((all) => all.toSorted((a, b) => a - b)[ROUNDS >> 1]);
}

function report(title) {
  console.log(`\n${title}\n`);
  console.log('| Tree | Nodes | `fold` | Against recursion with `map` | Against recursion with no arrays |');
  console.log('| --- | --- | --- | --- | --- |');
  for (const [branches, depth] of [
    [2, 19],
    [4, 10],
    [10, 6],
  ]) {
    const { root, size } = grow(branches, depth);
    const [inPlace, byMap, folded] = medianTimes(root);
    const ratios = [byMap, inPlace].map((native) => `${(folded / native).toFixed(1)}×`);
    console.log(`| ${branches} children a node | ${size} | ${folded.toFixed(1)} ms | ${ratios.join(' | ')} |`);
    if (folded / byMap > TARGET) process.exitCode = 1;
  }
}

report('One fold in the program');

// With several callers, the engine no longer inlines the callbacks into `fold`.
const { root } = grow(3, 9);
fold(
  root,
  (node) => node.kids.slice(),
  (_, depths) => 1 + Math.max(0, ...depths),
);
fold(
  root,
  (node) => new Set(node.kids),
  (node, texts) => `${node.value}${texts.length}`,
);
fold(
  root,
  (node) => node.kids.toReversed(),
  (node, kids) => ({ ...node, kids }),
);
report('Several different folds in the program');
