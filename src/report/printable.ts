/** Control characters, and the invisible ones that break a line or reorder it. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

function escapeUnit(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text from a user's files, safe to show on one line of a terminal. */
export function printable(text: string): string {
  return text.replaceAll(UNPRINTABLE, (character) => (character === '\t' ? '  ' : escapeUnit(character)));
}

/** Indented JSON that is safe on a terminal too: `JSON.stringify` leaves most of these characters as they are. */
export function printableJson(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2).replaceAll(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escapeUnit)}\n`;
}
