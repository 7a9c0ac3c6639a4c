/** The report of a trace, as lines. */
import stringWidth from 'string-width';
import { printable } from '../report/printable.js';
import { count } from '../report/words.js';
import type { Subject, Tracing } from './plan.js';
import type { Result, Tally } from './protocol.js';

const HEADINGS = ['function', 'calls', 'greatest depth', 'repeated', 'defined at'];
const MAX_TEXT = 60;

const figure = (amount: number): string => amount.toLocaleString('en-US');

function shorten(text: string): string {
  const letters = Array.from(text.replace(/\s+/g, ' '));
  return letters.length > MAX_TEXT ? `${letters.slice(0, MAX_TEXT - 1).join('')}…` : letters.join('');
}

function aligned(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = HEADINGS.map((_, column) => Math.max(...cells.map((row) => stringWidth(row[column]!))));
  const pad = (cell: string, column: number): string => {
    const gap = ' '.repeat(widths[column]! - stringWidth(cell));
    return column === 0 || column === HEADINGS.length - 1 ? cell + gap : gap + cell;
  };
  return cells.map((row) => row.map(pad).join('  ').trimEnd());
}

const repeatsIn = ({ repeats }: Tally): number => Object.values(repeats).reduce((a, b) => a + b, 0);

function rowOf(row: Subject & Tally): string[] {
  const repeated = row.compared ? `${figure(repeatsIn(row))}${row.forgot ? '+' : ''}` : '-';
  return [shorten(row.name), figure(row.calls), figure(row.greatestDepth), repeated, row.place];
}

function repeatLines(row: Subject & Tally, sites: Tracing['sites']): string[] {
  const bySite = Object.entries(row.repeats).toSorted(([, a], [, b]) => b - a);
  if (bySite.length === 0) return [];
  const width = figure(bySite[0]![1]).length;
  const lines = bySite.map(([index, amount]) => {
    const site = sites[Number(index)];
    const where = site ? `${site.place}  ${shorten(site.text)}` : `${row.place}  as a callback or an accessor`;
    return `  ${figure(amount).padStart(width)} at ${where}`;
  });
  return ['', `Calls of \`${row.name}\` that repeated an earlier one, which memoising would save:`, ...lines];
}

export function traceLines({ subjects, sites }: Tracing, result: Result | undefined): string[] {
  if (subjects.length === 0) return ['No recursive function was found in the script or in what it imports.'];
  if (!result) return ['The program was ended before any call was recorded.'];
  const rows = subjects.map((subject, index) => ({ ...subject, ...result.tallies[index]! }));
  const called = rows.filter(({ calls }) => calls > 0).toSorted((a, b) => b.calls - a.calls);
  const idle = rows.filter(({ calls, unprobed }) => calls === 0 && !unprobed).length;
  const notes = [
    called.some(({ compared }) => !compared) && '-: it may have effects, so no call of it counts as a repeat.',
    called.some(({ forgot }) => forgot) && '+: at least; it made too many different calls to remember them all.',
    idle > 0 &&
      `No call was seen of ${count(idle, called.length > 0 ? 'other recursive function' : 'recursive function')}.`,
    idle > 0 && result.bypassed && 'What a required ES module imports can be probed only from Node 22.15.',
    !result.final && 'The program was ended abruptly, so its last calls are missing.',
    ...rows.map(({ name, place, unprobed }) => unprobed && `\`${name}\` at ${place} was not probed: ${unprobed}.`),
  ].filter((note) => typeof note === 'string');
  const table = called.length > 0 ? aligned([HEADINGS, ...called.map(rowOf)]) : [];
  const gap = table.length > 0 && notes.length > 0 ? [''] : [];
  return [...table, ...called.flatMap((row) => repeatLines(row, sites)), ...gap, ...notes];
}
