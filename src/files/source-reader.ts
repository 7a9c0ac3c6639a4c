import { resolve } from 'node:path';
import { readText } from './read.js';

/** Gives the text of a file that a report names, reading each once. */
export function createSourceReader(root: string): (file: string) => string | undefined {
  const texts = new Map<string, string | undefined>();
  return (file) => {
    if (!texts.has(file)) {
      const read = readText(resolve(root, file));
      texts.set(file, 'text' in read ? read.text : undefined);
    }
    return texts.get(file);
  };
}
