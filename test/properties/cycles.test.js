import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { createRandom } from '../runtime/random.js';
import { CALLS, HELPERS, MENTIONS } from './call-constructs.js';
import { runPrograms, seeds } from './run-programs.js';

const FUNCTIONS = ['f0', 'f1', 'f2', 'f3', 'f4', 'f5'];
const MODULES = ['a', 'b', 'c'];
const HELPER_NAMES = [...HELPERS.matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name);

/** Calls go to later functions, and mentions anywhere. Only a planted call goes back, along a chain that leads to it. */
function edgesOf(random, isPlanted) {
  const edge = (from, to, constructs) => ({ from, to, ...random.pick(constructs) });
  const edges = FUNCTIONS.flatMap((_, from) => {
    const later = FUNCTIONS.length - from - 1;
    return [
      ...random.some(later && 2, () => edge(from, from + 1 + random.below(later), CALLS)),
      ...random.some(1, () => edge(from, random.below(FUNCTIONS.length), MENTIONS)),
    ];
  });
  if (isPlanted) {
    const chain = random
      .shuffle([...FUNCTIONS.keys()])
      .slice(0, 1 + random.below(3))
      .sort();
    edges.push(...chain.map((from, at) => edge(from, chain[(at + 1) % chain.length], CALLS)));
  }
  return edges;
}

function generate(seed) {
  const random = createRandom(seed);
  const homes = FUNCTIONS.map(() => random.pick(MODULES));
  const edges = edgesOf(random, seed % 2 === 0).map(({ from, to, use, setUp = '' }, id) => {
    const fill = (text) => text.replace(/\bF\b/g, FUNCTIONS[to]).replace(/(?<=\w)\$(?!\{)/g, id);
    return { from, use: fill(use), setUp: fill(setUp) };
  });
  const sourceOf = (module) =>
    [
      `import { EventEmitter } from 'node:events';`,
      `import { ${HELPER_NAMES.join(', ')} } from './helpers.js';`,
      ...FUNCTIONS.flatMap((name, at) => {
        if (homes[at] !== module) return `import { ${name} } from './${random.pick([homes[at], 'main'])}.js';`;
        const own = edges.filter(({ from }) => from === at);
        return [
          ...own.map(({ setUp }) => setUp).filter(Boolean),
          `export function ${name}() {\n  if (!trace.enter('${name}')) return;`,
          ...own.map(({ use }) => `  ${use}`),
          '  trace.leave();\n}',
        ];
      }),
    ].join('\n');
  return {
    'main.js': MODULES.map((module) => `export * from './${module}.js';`).join('\n'),
    'helpers.js': HELPERS,
    ...Object.fromEntries(MODULES.map((module) => [`${module}.js`, sourceOf(module)])),
  };
}

/** The functions that are entered while they are running. */
async function reentered(load) {
  const [stack, found] = [[], new Set()];
  const enter = (name) => (stack.includes(name) ? !found.add(name) : stack.push(name));
  globalThis.trace = { key: 'key', enter, leave: () => stack.pop() };
  for (const start of Object.values(await load())) start();
  return [...found].sort();
}

test('the functions that recurse when a generated program runs are those that are reported', async () => {
  const runs = runPrograms(seeds(300).map(generate), reentered);
  for (const [at, { observed, root, listing }] of runs.entries()) {
    expect(observed.length > 0, `the plant of seed ${at + 1}`).toBe(at % 2 === 1);
    const { findings } = await check({ root, files: 'main.js', cache: false });
    const members = findings.flatMap(({ functions }) => functions.map(({ name }) => name));
    const reported = {
      functions: FUNCTIONS.filter((name) => members.includes(name)),
      rules: [...new Set(findings.map(({ rule }) => rule))],
    };
    const expected = { functions: observed, rules: observed.length > 0 ? ['recursion'] : [] };
    expect.soft(reported, `seed ${at + 1}\n${listing}`).toEqual(expected);
  }
}, 600_000);
