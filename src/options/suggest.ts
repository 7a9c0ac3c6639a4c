import { createRequire } from 'node:module';
import { printable } from '../report/printable.js';

const require = createRequire(import.meta.url);

/** `"a", "b" or "c"`. */
export function listChoices(choices: readonly unknown[]): string {
  const shown = choices.map((choice) => JSON.stringify(choice));
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : shown.join('');
}

/** A short, safe rendering of any value that a user gave. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return `"${printable(value.length > 80 ? `${value.slice(0, 80)}…` : value)}"`;
  if (typeof value === 'function') return 'a function';
  if (value instanceof RegExp) return 'a regular expression';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** The sentence that names the choice nearest to `given`. Where none is near, it names them all. */
export function suggest(given: unknown, choices: readonly (string | boolean)[]): string {
  const all = `Use ${listChoices(choices)}.`;
  if (typeof given !== 'string') return all;
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const typed = simplify(given);
  const ranked = choices.map((choice) => {
    const known = simplify(String(choice));
    const edits = distance(typed, known);
    const overlaps = Math.min(typed.length, known.length) >= 3 && (known.includes(typed) || typed.includes(known));
    return { choice, edits, near: overlaps || edits <= Math.max(2, known.length * 0.4) };
  });
  const best = ranked.filter(({ near }) => near).toSorted((a, b) => a.edits - b.edits)[0];
  return best ? `Did you mean ${JSON.stringify(best.choice)}?` : all;
}

function simplify(name: string): string {
  return name
    .slice(0, 80)
    .toLowerCase()
    .replaceAll(/[-_\s]/g, '');
}
