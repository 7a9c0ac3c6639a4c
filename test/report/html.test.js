import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { useBrowser } from '../plugin/support/browser.js';
import { createProject } from '../support/project.js';
import { parserSample, render, reportOf, ringSample, selfCallSample } from '../support/reports.js';

const openTab = useBrowser();

/** `troubles` are the page's errors, among them what its policy blocked, and its requests for anything else. */
async function open(sample) {
  const url = pathToFileURL(join(createProject({ 'report.html': await render('html', sample) }), 'report.html')).href;
  const tab = await openTab('about:blank');
  const troubles = [];
  tab.on('pageerror', (error) => troubles.push(error.message));
  tab.on('console', (message) => troubles.push(message.text()));
  tab.on('request', (request) => request.url() !== url && troubles.push(request.url()));
  await tab.goto(url);
  return { tab, troubles };
}

/** An error, a warning and an allowed cycle. */
function mixedSample() {
  const parser = parserSample();
  const guess = selfCallSample({ code: 'this.parent.again();', name: 'Node.path', file: 'node.js' });
  Object.assign(guess.finding, { rule: 'possible-recursion', severity: 'warn' });
  guess.finding.path[0].guess = 'matched by name';
  const walk = selfCallSample({ code: 'again(child);', name: 'walk', file: 'walk.js' });
  const { rule: kind, severity: _, ...cycle } = walk.finding;
  Object.assign(cycle.functions[0], { allowed: true, reason: 'menus are three levels deep' });
  return {
    files: { ...parser.files, ...guess.files, ...walk.files },
    report: reportOf([parser.finding, guess.finding], { allowed: [{ ...cycle, kind, termination: 'structural' }] }),
  };
}

test('the page needs nothing else, and shows each cycle with its drawing, code, verdict and reason', async () => {
  const { tab, troubles } = await open(mixedSample());
  const [error, warning, allowed] = await tab.locator('.entry').all();
  expect(await error.locator('svg g text').allTextContents()).toEqual(['parseBlock', 'Parser.many', 'parseStatement']);
  expect(await error.locator('svg path').count()).toBe(3);
  expect(await error.locator('mark').allInnerTexts()).toEqual(['p.many', 'parseBlock']);
  expect(await warning.locator('svg path.guessed').count()).toBe(1);
  expect(await allowed.innerText()).toMatch(/termination: structural[^]*allowed: menus are three levels deep/);
  expect(troubles).toEqual([]);
});

test('the filter goes by words and by status', async () => {
  const { tab } = await open(mixedSample());
  const shown = () => tab.locator('.entry:visible .badge').allInnerTexts();
  await tab.getByRole('searchbox').fill('MENUS walk.js');
  expect(await shown()).toEqual(['allowed[recursion]']);
  expect(await tab.locator('output').innerText()).toBe('1 of 3 shown');
  await tab.getByRole('searchbox').fill('');
  await tab.getByRole('combobox').selectOption('Warnings');
  expect(await shown()).toEqual(['warning[possible-recursion]']);
  await tab.getByRole('button', { name: 'Collapse all' }).click();
  expect(await tab.locator('svg:visible').count()).toBe(0);
});

test("users' text stays text", async () => {
  const odd = `"'></pre></title></svg></script><i class=odd>&amp;`;
  const sample = selfCallSample({ code: `again(); // ${odd}`, name: odd, file: '<i class=odd>.js' });
  Object.assign(sample.finding.functions[0], { allowed: true, reason: odd });
  sample.finding.path[0].via = odd;
  sample.finding.help = [odd];
  sample.finding.suggestion = { file: 'a.js', line: 1, lines: [{ change: 'add', text: odd }] };
  sample.report.notices = [{ message: odd }];
  const { tab, troubles } = await open(sample);
  expect(await tab.locator('i, .odd').count()).toBe(0);
  for (const part of ['h2', 'figure pre', 'td.allowed', 'svg title', '.add', 'li']) {
    expect(await tab.locator(part).textContent()).toContain(odd);
  }
  expect(troubles).toEqual([]);
});

test.each([1, 2, 12, 200])(
  'the boxes of a cycle of %i hold their names, apart and within the drawing',
  async (size) => {
    const { tab } = await open(ringSample(size));
    const areasOf = (selector) =>
      tab.locator(selector).evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
    const holds = (a, b) => a.left <= b.left && a.right >= b.right && a.top <= b.top && a.bottom >= b.bottom;
    const [[drawing], boxes, names, arrows] = await Promise.all(['svg', 'rect', 'g text', 'path'].map(areasOf));
    expect(boxes).toHaveLength(Math.min(size, 12));
    expect([...boxes, ...arrows].filter((area) => !holds(drawing, area))).toEqual([]);
    expect(boxes.filter((box, index) => !holds(box, names[index]) || box.top < boxes[index - 1]?.bottom)).toEqual([]);
  },
);

test('on a phone the page does not scroll sideways', async () => {
  const { tab } = await open(selfCallSample({ code: `again(${'a, '.repeat(90)});`, name: 'n'.repeat(200) }));
  await tab.setViewportSize({ width: 380, height: 700 });
  expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(380);
});
