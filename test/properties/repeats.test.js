import MagicString from 'magic-string';
import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { createRandom } from '../runtime/random.js';
import { createProject } from '../support/project.js';
import { seeds } from './run-programs.js';

const SHARED =
  'let count = 0; const tick = () => count++; const touch = (t) => { t.v++; }; const twice = (x) => x * 2;';
const LEAVES = ['k', 'k', 'k + count', 'twice(k)', 'k + 1', 'tick()', '{}', '[k]', 'k++'];
const ARGUMENTS = ['t.next, k', 't.next, k', 't.next, k', 'rest, k', 't.next, t.v', 't.next, k + 1', 't.other, k'];
const BETWEEN = [
  ...Array(6).fill(''),
  'k++;',
  'k += 0.5;',
  'var k = 9;',
  'count++;',
  'tick();',
  'touch(t);',
  't.v++;',
  't.next = t.other;',
  't = { ...t, next: null };',
  'rest = null;',
  'twice(k);',
  'const own = []; own.push(k);',
  '[1].forEach(() => k++);',
  '[t].forEach(touch);',
  'if (t.next) t.next.v++;',
];
const SHAPES = [
  'const a = CALL; BETWEEN const b = CALL; return a === b ? t.v + b : b;',
  'if (CALL > t.v) { BETWEEN return CALL; }',
  'if (t.v > 1) sum += CALL; BETWEEN sum += CALL;',
  'if (t.v > 1 && CALL > 0) { BETWEEN sum += CALL; } else sum -= CALL;',
  'if (t.v < 2 || CALL < 0) return 1; BETWEEN sum = CALL;',
  'sum = CALL; for (let i = 0; i < 2; i++) { sum += CALL; BETWEEN }',
  'for (let i = 0; i < 2; i++) { sum += CALL; BETWEEN sum += CALL; }',
  'skip: { if (t.v > 1) break skip; sum = CALL; } BETWEEN sum += CALL;',
  'switch (t.v) { case 1: sum = CALL; case 2: BETWEEN sum += CALL; }',
  'sum = t.other?.v.toFixed(CALL ? 1 : 2); BETWEEN sum += CALL;',
  'k = CALL; BETWEEN sum = CALL;',
];

function generate(seed) {
  const random = createRandom(seed);
  const usual = random.pick(ARGUMENTS);
  const fill = {
    CALL: () => `f${seed}(${random.below(4) > 0 ? usual : random.pick(ARGUMENTS)})`,
    BETWEEN: () => `{ ${random.pick(BETWEEN)} }`,
  };
  const body = `BETWEEN ${random.pick(SHAPES)}`.replace(/[A-Z]{4,}/g, (hole) => fill[hole]());
  const head = `if (!t) return ${random.pick(LEAVES)}; let sum = 0, rest = t.next;`;
  return `function f${seed}(t, k) { ${head} ${body} return sum + t.v; }`;
}

const node = (v, next = null, other = null) => ({ v, next, other });
const TREES = [1, 2, 3].map((v) => () => node(v, node(2, node(1), node(3)), node(1, node(2))));

/** Whether the reported repeat, each time that it runs, gives what its first call gave in the same run of the function. */
function alwaysRepeats(code, { notes: [first], ...repeat }) {
  const probed = new MagicString(code).appendLeft(code.indexOf('{') + 1, 'let kept = NOT_YET;');
  const wrap = ({ column, length }, before) =>
    probed.appendRight(column - 1, before).appendLeft(column - 1 + length, ')');
  wrap(first, '(kept = ');
  wrap(repeat, 'compare(kept, ');
  let isSame = true;
  const compare = (kept, again) => {
    // Where a result is only measured, a new object as good as the first will do.
    isSame &&= code.includes('a === b') ? Object.is(kept, again) : JSON.stringify(kept) === JSON.stringify(again);
    return again;
  };
  const run = new Function('NOT_YET', 'compare', `${SHARED} return ${probed}`)(Symbol(), compare);
  for (const tree of TREES) run(tree(), 1);
  return isSame;
}

test('a call that is reported as a repeat gives the result of the first when it runs', async () => {
  const programs = seeds(1000).map(generate);
  const root = createProject({ 'main.js': [...programs, SHARED].join('\n') });
  const { findings } = await check({ root, files: 'main.js', cache: false, allowRecursion: true });
  const repeats = findings.filter(({ rule, suggestion }) => rule === 'redundant-call' && suggestion);
  const wrong = repeats.filter((finding) => !alwaysRepeats(programs[finding.line - 1], finding));
  expect(wrong.map(({ line }) => programs[line - 1])).toEqual([]);
  expect(repeats.length).toBeGreaterThan(programs.length / 20);
}, 600_000);
