/** Cuts users' text to a number of terminal columns, counted once it is printable. A line may be megabytes long. */
import { printable } from './printable.js';
import { widthOf } from './terminal.js';

/** Joined emoji and stacked accents take several code units a column. Text with more than this is cut anyway. */
const MAX_UNITS_A_COLUMN = 4;

export function fits(text: string, columns: number): boolean {
  return text.length <= columns * MAX_UNITS_A_COLUMN && widthOf(printable(text)) <= columns;
}

export function clipEnd(text: string, columns: number): string {
  if (fits(text, columns)) return printable(text);
  return `${take(Array.from(text.slice(0, boundary(text, columns))), columns - 1).join('')}…`;
}

export function clipStart(text: string, columns: number): string {
  if (fits(text, columns)) return printable(text);
  const backwards = Array.from(text.slice(boundary(text, Math.max(text.length - columns, 0)))).toReversed();
  return ['…', ...take(backwards, columns - 1).toReversed()].join('');
}

/** Breaks printable text at spaces. A word that is too long has a line to itself. */
export function wrap(text: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = lines.length > 0 && `${lines.at(-1)} ${word}`;
    if (longer && widthOf(longer) <= columns) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** Moves an offset out of the middle of a surrogate pair. */
export function boundary(text: string, offset: number): number {
  return (text.charCodeAt(offset) & 0xfc00) === 0xdc00 ? offset + 1 : offset;
}

function take(characters: string[], columns: number): string[] {
  let used = 0;
  return characters.map(printable).filter((character) => (used += widthOf(character)) <= columns);
}
