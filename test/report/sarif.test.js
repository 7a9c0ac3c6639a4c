import { createRequire } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv';
import { formatReport } from 'unplugin-no-recursion/api';
import { beforeEach, expect, test, vi } from 'vitest';
import { createProject } from '../support/project.js';
import { parserSample, render, reportOf, ringSample, selfCallSample } from '../support/reports.js';

const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
const URI_CHARACTERS = /^(?:[\w.~:/?#@!$&'()*+,;=-]|%[\dA-F]{2})*$/;
const formats = { uri: (text) => URL.canParse(text), 'uri-reference': URI_CHARACTERS, 'date-time': true };
// The schema names draft 4, and uses nothing that has changed since but the spelling of `id`.
const { $schema: _, id: __, ...definitions } = schema;
const validate = new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(definitions);

beforeEach(() => void vi.stubEnv('GITHUB_WORKSPACE', undefined));

async function runOf(sample) {
  const log = JSON.parse(await render('sarif', sample));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

const placeOf = ({ physicalLocation: { artifactLocation, region } }) =>
  `${artifactLocation.uri}:${region.startLine}:${region.startColumn}-${region.endColumn}`;
const fingerprintsOf = async (sample) =>
  (await runOf(sample)).results.map((result) => Object.values(result.partialFingerprints)[0]);

test('the schema can refuse a log', async () => {
  const log = JSON.parse(await render('sarif', parserSample()));
  log.runs[0].results[0].level = 'warn';
  expect(validate(log)).toBe(false);
});

test('a cycle is a result whose code flow is its path', async () => {
  const { tool, results } = await runOf(parserSample());
  expect(results).toMatchObject([{ ruleId: 'recursion', level: 'error', properties: { termination: 'unknown' } }]);
  const [{ ruleIndex, locations, codeFlows, relatedLocations }] = results;
  expect(tool.driver.rules[ruleIndex].id).toBe('recursion');
  expect(locations.map(placeOf)).toEqual(['src/block.ts:1:17-27']);
  expect(relatedLocations.map(placeOf)).toEqual(['src/block.ts:1:17-27', 'src/statement.ts:1:17-31']);
  expect(
    codeFlows[0].threadFlows[0].locations.map(({ location }) => [placeOf(location), location.message.text]),
  ).toEqual([
    ['src/block.ts:2:10-16', 'parseBlock calls Parser.many'],
    ['src/parser.ts:3:13-18', 'Parser.many calls parseStatement'],
    ['src/statement.ts:3:25-35', 'parseStatement calls parseBlock'],
  ]);
});

test('a clean report is a valid log, and keeps its notices', async () => {
  const run = await runOf({ report: reportOf([], { notices: [{ message: '`left-pad` is not installed.' }] }) });
  expect(run.results).toEqual([]);
  expect(run.invocations[0].toolExecutionNotifications[0].message.text).toContain('left-pad');
});

test('a fingerprint survives moved lines, and tells twins apart', async () => {
  const [original] = await fingerprintsOf(parserSample());
  expect(await fingerprintsOf(parserSample('// moved\n\n  '))).toEqual([original]);
  const { files, finding } = parserSample();
  const twins = await fingerprintsOf({ files, report: reportOf([finding, finding]) });
  expect(twins[0]).toBe(original);
  expect(twins[1]).not.toBe(original);
});

test('a path is a URI, and a name is no link', async () => {
  const sample = selfCallSample({ code: 'again();', name: 'table[key](node)', file: 'my app/[é]#1%.js' });
  const [result] = (await runOf(sample)).results;
  expect(placeOf(result.locations[0])).toBe('my%20app/%5B%C3%A9%5D%231%25.js:1:1-6');
  expect(result.message.text).toBe('`table\\[key\\](node)` calls itself');
});

test('a huge cycle stays within what GitHub accepts', async () => {
  const [result] = (await runOf({ report: ringSample(1500).report })).results;
  expect(result.codeFlows[0].threadFlows[0].locations).toHaveLength(1000);
  expect(result.relatedLocations).toHaveLength(1000);
});

test.each(['sarif', 'github'])('in GitHub Actions, the paths of %s start at the checkout', async (format) => {
  const checkout = createProject({ 'packages/app/a.js': 'again();' });
  const options = { format, root: join(checkout, 'packages/app') };
  const { report } = selfCallSample({ code: 'again();' });
  expect(await formatReport(report, options)).not.toContain('packages/app/a.js');
  vi.stubEnv('GITHUB_WORKSPACE', checkout);
  expect(await formatReport(report, options)).toContain('packages/app/a.js');
});
