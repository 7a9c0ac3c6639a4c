import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { createProject } from '../support/project.js';

/** Set PROPERTY_SEEDS to search longer. */
export const seeds = (count) => Array.from({ length: Number(process.env.PROPERTY_SEEDS ?? count) }, (_, at) => at + 1);

/**
 * Writes each program's files to a folder of its own, and runs `observe(load)` on it in plain Node, whose order of
 * evaluation is the real one. `load` imports its `main.js`. `observe` is copied as text, so it may use no outer variable.
 */
export function runPrograms(programs, observe) {
  const files = programs.flatMap((program, at) =>
    Object.entries(program).map(([file, code]) => [`${at}/${file}`, code]),
  );
  const runner = `
    const results = [];
    for (let at = 0; at < ${programs.length}; at++) results.push(await (${observe})(() => import('./' + at + '/main.js')));
    console.log(JSON.stringify(results));`;
  const root = createProject({
    ...Object.fromEntries(files),
    'package.json': '{ "type": "module" }',
    'run.js': runner,
  });
  const results = JSON.parse(execFileSync(process.execPath, [join(root, 'run.js')], { maxBuffer: 2 ** 28 }));
  return results.map((observed, at) => ({ observed, root: join(root, String(at)), listing: listingOf(programs[at]) }));
}

const listingOf = (program) =>
  Object.entries(program)
    .map(([file, code]) => `// ${file}\n${code}`)
    .join('\n');
