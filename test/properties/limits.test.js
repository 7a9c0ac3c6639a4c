// A limit may cost a finding, and then the report says so. It never makes an error.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../runtime/random.js';
import { disagreements, listCases, readCase } from '../support/marked-cases.js';
import { createProject, writeFiles } from '../support/project.js';
import {
  AMPLE_LIMITS,
  analyse,
  installedProject,
  LEAST_LIMITS,
  namedBy,
  randomLimits,
  setLimits,
  USUAL_LIMITS,
} from './analyse.js';
import { generateWithoutCycle, moduleText } from './applications.js';
import { CALLS } from './call-constructs.js';
import { LARGE_CALLS, TOOLS } from './large-constructs.js';
import { seeds } from './run-programs.js';

describe.each([
  ["the project's own helpers", './tools.js', 'follow'],
  ['a package that is followed', 'toolbox', 'follow'],
  ['a package that is checked', 'toolbox', 'check'],
])('a cycle through %s that a limit keeps from being an error', (_, tools, dependencies) => {
  // A program holds one cycle and nothing else, so that no other place can account for the notice.
  test.each([
    ['usual', USUAL_LIMITS],
    ['least', LEAST_LIMITS],
    ...[1, 2].map((seed) => [`random (seed ${seed})`, randomLimits(createRandom(seed))]),
  ])('has a place and one notice: %s limits', async (_, limits) => {
    const root = installedProject({ 'tools.js': TOOLS });
    let lost = 0;
    for (const construct of [...CALLS, ...LARGE_CALLS]) {
      writeFiles(root, { 'main.js': moduleText([0], [{ from: 0, to: 0, ...construct }], tools) });
      const reportWith = (these) => (setLimits(these), analyse(root, { entries: ['main.js'], dependencies }));
      const isError = (report) => namedBy(report, 'recursion').some((member) => member.endsWith(' f0'));
      const report = await reportWith(limits);
      if (isError(report)) continue;
      lost++;
      expect.soft(isError(await reportWith(AMPLE_LIMITS)), `${construct.use} is an error without limits`).toBe(true);
      const notices = report.notices.filter(({ message }) => message.includes('`limits`'));
      expect.soft(notices, `${construct.use} has a notice`).toHaveLength(1);
      expect.soft(report.limits, `${construct.use} has places`).toBeDefined();
      for (const { file, line, column } of report.limits ?? [])
        expect(
          readFileSync(join(root, file), 'utf8')
            .split('\n')
            [line - 1].slice(column - 1),
        ).toMatch(/^\S/);
    }
    expect(lost, 'cycles that the limits cost').toBeGreaterThan(0);
  });
});

test('a cycle that lies too many calls deep in a package is listed', async () => {
  const steps = Array.from({ length: 6 }, (_, step) => `const step${step + 1} = () => step${step}();`);
  const root = createProject({
    'main.js': "import { listen, flush } from 'deep';\nfunction again() {\n  flush();\n}\nlisten(again);\n",
    'node_modules/deep/package.json': '{ "type": "module" }',
    'node_modules/deep/index.js': `let kept; const step0 = () => kept(); ${steps.join(' ')}
      export const listen = (listener) => { kept = listener; }; export const flush = () => step6();`,
  });
  const report = await analyse(root, { entries: ['main.js'] });
  expect(report.limits).toEqual([expect.objectContaining({ line: 3, message: expect.stringContaining('deeper') })]);
  setLimits(AMPLE_LIMITS);
  expect(namedBy(await analyse(root, { entries: ['main.js'] }), 'recursion')).toEqual(['main.js:2:10 again']);
});

test('an entry whose name a limit keeps from arriving is a guess, through any wrappers', async () => {
  const root = createProject({
    'main.jsx': `const Cancel = () => <Outer name="cancel" />;
      const Outer = (props) => <Inner {...props} />;
      const Inner = ({ name }) => <Icon name={name} />;
      const icons = { cancel: Cancel, cross: () => <svg /> };
      export function Icon({ name }) { const Drawing = icons[name]; return <Drawing />; }`,
  });
  const rulesFound = async () => (await analyse(root, { entries: ['main.jsx'] })).findings.map(({ rule }) => rule);
  expect(await rulesFound()).toEqual(['recursion']);
  setLimits({ credit: 0, creditPerOperation: 0 });
  expect(await rulesFound()).toEqual(['possible-recursion']);
});

describe('a walk through a package', () => {
  const reportWith = (limits) => {
    setLimits(limits);
    const root = createProject({
      'main.js': `import { each } from 'lists';
        function walk(node) { each(node.children, (child) => walk(child)); }
        walk({ children: [{ children: [] }] });`,
      'node_modules/lists/package.json': '{ "type": "module" }',
      'node_modules/lists/index.js': `const identity = (item) => item, ignore = () => {};
        const toFunction = (given) => (given === undefined ? identity : given === null ? ignore : given);
        function eachItem(list, run) { for (const item of list) run(item); }
        export const each = (list, run) => eachItem(list, toFunction(run));`,
    });
    return analyse(root, { entries: ['main.js'] });
  };

  test('is an error though its caller has no allowance left', async () => {
    const report = await reportWith({ values: 0, valuesPerOperation: 0 });
    expect(namedBy(report, 'recursion')).toContain('main.js:2:18 walk');
  });

  test('stays a guess where too much of the package has been run', async () => {
    const report = await reportWith({ packageOperations: -1 });
    expect(namedBy(report, 'possible-recursion')).toContain('main.js:2:18 walk');
    expect(report.limits).toEqual([
      expect.objectContaining({ line: 2, message: expect.stringContaining('too large') }),
    ]);
  });
});

test.each(seeds(20))('an application without a cycle has no error under any limits: seed %i', async (seed) => {
  const root = installedProject(generateWithoutCycle(seed));
  for (const limits of [USUAL_LIMITS, randomLimits(createRandom(seed)), LEAST_LIMITS]) {
    setLimits(limits);
    expect(namedBy(await analyse(root, { entries: ['main.js'] }), 'recursion'), JSON.stringify(limits)).toEqual([]);
  }
});

// A case with options of its own is judged by other rules.
const cases = listCases().filter((name) => !readCase(name).files['no-recursion.json']);

test.each(cases)('with the least limits no error is false: %s', async (name) => {
  setLimits(LEAST_LIMITS);
  const { files, marks, entry } = readCase(name);
  const { findings } = await analyse(createProject(files), { entries: [entry] });
  const errors = findings.filter(({ severity }) => severity === 'error');
  const isMiss = (problem) => /: expected (?!innocent)/.test(problem);
  expect(disagreements(marks, errors).filter((problem) => !isMiss(problem))).toEqual([]);
});
