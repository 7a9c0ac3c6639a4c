const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();

/** The bytes of a text as editors and shells save it. */
export const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16LE with a mark': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': utf16be,
  'UTF-16BE with a mark': (text) => utf16be(`\uFEFF${text}`),
};
