import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { createRandom } from '../runtime/random.js';
import { runPrograms, seeds } from './run-programs.js';

// `N` is the name that a statement exports, and `X` a name that it uses.
const EAGER = [
  'export const N = [X];',
  'export let N = { inner: X };',
  'export const { N } = { N: [X] };',
  'export const N = typeof X;',
  'export const N = [1].map(() => X);',
  'export const N = (() => [X])();',
  'export class N { static held = X; }',
  'export class N extends (X, Object) {}',
  'export const N = new (class { held = X; })();',
  'export const N = [{ get held() { return X; } }.held];',
  'export const N = [read_X()];',
];
const HARMLESS = [
  'export const N = {};',
  'export let N = {};',
  'export class N {}',
  'export const N = () => X;',
  'export function N() { return X; }',
  'export class N { held = X; }',
  'export const N = { get held() { return X; } };',
  'export const N = [read_X];',
  'export const N = (async () => { await new Promise(() => {}); return X; })();',
];

function generate(seed) {
  const random = createRandom(seed);
  const modules = Array.from({ length: 2 + random.below(3) }, (_, at) => `m${at}`);
  const files = {
    'barrel.js': random
      .shuffle(modules)
      .map((module) => `export * from './${module}.js';`)
      .join('\n'),
  };
  for (const module of modules) {
    const others = modules.filter((other) => other !== module);
    const imports = new Map(
      random.some(1, () => random.pick(others)).map((other) => [other, `import './${other}.js';`]),
    );
    const statements = ['a', 'b'].map((suffix) => {
      const home = random.below(8) === 0 ? module : random.pick(others);
      const used = `${home}_${random.pick(['a', 'b'])}`;
      const from = random.below(6) === 0 ? 'barrel' : home;
      const form = random.pick(random.below(3) === 0 ? EAGER : HARMLESS);
      const isThroughNamespace = home !== module && random.below(4) === 0;
      if (home !== module && form.includes('X')) {
        const names = isThroughNamespace ? `* as all_${used}` : `{ ${used}, read_${used} }`;
        imports.set(names, `import ${names} from './${from}.js';`);
      }
      const prefix = isThroughNamespace ? `all_${used}.` : '';
      const name = `${module}_${suffix}`;
      const statement = form.replace(/(read_)?X/g, `${prefix}$1${used}`).replaceAll('N', name);
      return `${statement}\nexport function read_${name}() { return ${name}; }`;
    });
    files[`${module}.js`] = [...random.shuffle([...imports.values()]), ...statements].join('\n');
  }
  return { ...files, 'main.js': `import './${random.pick([...modules, 'barrel'])}.js';` };
}

/** The name that is read too early, if any. */
async function readTooEarly(load) {
  try {
    await load();
    return null;
  } catch (error) {
    if (!(error instanceof ReferenceError)) throw error;
    return /m\d_[ab]/.exec(error.message)[0];
  }
}

test('recursive-binding is reported exactly where Node throws a ReferenceError', async () => {
  const runs = runPrograms(seeds(200).map(generate), readTooEarly);
  for (const [at, { observed, root, listing }] of runs.entries()) {
    const { findings } = await check({ root, files: 'main.js', cache: false });
    const messages = findings.filter(({ rule }) => rule === 'recursive-binding').map(({ message }) => message);
    const expected = observed ? expect.arrayContaining([expect.stringContaining(observed)]) : [];
    expect.soft(messages, `seed ${at + 1}\n${listing}`).toEqual(expected);
  }
  const throwing = runs.filter(({ observed }) => observed).length;
  expect(Math.min(throwing, runs.length - throwing)).toBeGreaterThan(runs.length / 5);
}, 600_000);
