/** Puts a module together from stretches of a component file and code of our own, and remembers where each came from. */
import type { Language, ModuleText } from '../model/host.js';
import type { Span } from '../model/program.js';

/** Code of our own, shown at `at` in the file. */
export interface Placed {
  text: string;
  at: number;
}

/** A span is copied from the file. A bare string is shown where the piece before it ended. */
export type Piece = string | Placed | Span;

/** A node of a template, to be turned into pieces in its turn. */
export type Part<Node> = Piece | { node: Node };

interface Segment {
  offset: number;
  origin: number;
  copied: boolean;
}

/** Replaces each node by its parts, until only pieces are left. */
export function flatten<Node>(parts: Part<Node>[], partsOf: (node: Node) => Part<Node>[]): Piece[] {
  const pieces: Piece[] = [];
  const pending = parts.toReversed();
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (typeof part === 'string' || !('node' in part)) pieces.push(part);
    else for (const inner of partsOf(part.node).toReversed()) pending.push(inner);
  }
  return pieces;
}

export function assemble(text: string, pieces: Piece[], language: Language): ModuleText {
  const segments: Segment[] = [];
  let code = '';
  let origin = 0;
  for (const piece of pieces) {
    const copied = typeof piece !== 'string' && 'start' in piece;
    if (typeof piece !== 'string') origin = copied ? piece.start : piece.at;
    segments.push({ offset: code.length, origin, copied });
    if (copied) origin = piece.end;
    code += typeof piece === 'string' ? piece : copied ? text.slice(piece.start, piece.end) : piece.text;
  }
  return { code, language, original: { text, offsetOf: (offset) => originOf(segments, offset) } };
}

function originOf(segments: Segment[], offset: number): number {
  let [low, high] = [0, segments.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (segments[middle]!.offset <= offset) low = middle;
    else high = middle - 1;
  }
  const segment = segments[low];
  return segment ? segment.origin + (segment.copied ? offset - segment.offset : 0) : 0;
}
