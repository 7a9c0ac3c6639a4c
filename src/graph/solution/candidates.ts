/** The edges that are on a cycle if contexts are ignored. No other needs a closer look. */
import type { Op } from '../../summary/ops.js';
import { componentsOf } from '../components.js';
import type { Edge } from '../cycles/edges.js';
import type { Context, Link } from '../flow/context.js';
import type { LinkedFunction } from '../linked.js';
import { type Columns, edgeAt } from './edge-table.js';

export interface Candidates {
  edges: Edge[];
  /** The link of each, or nothing for a guess. */
  links: (Link | undefined)[];
  /** By each place where one is a guess, the one function that it reaches in all contexts, if there is just one. */
  onlyCallees: Map<Op, LinkedFunction | 'several'>;
}

function onlyCalleesAt(edges: readonly Edge[], { ops, targets, functions }: Columns): Candidates['onlyCallees'] {
  const callees: Candidates['onlyCallees'] = new Map();
  for (const { op, guess, callee } of edges) if (guess) callees.set(op, callee);
  for (let index = 0; index < ops.length; index++) {
    const known = callees.get(ops[index]!);
    if (known && known !== functions[targets[index]!]) callees.set(ops[index]!, 'several');
  }
  return callees;
}

export function findCandidates(contexts: readonly Context[], columns: Columns, all: (Link | undefined)[]): Candidates {
  const { firstEdges, targets, ops } = columns;
  // A function goes by the number of its first context.
  const numbers = new Int32Array(contexts.length);
  const tails = new Int32Array(ops.length);
  for (const { id, account } of contexts) {
    numbers[id] = account.contexts[0]!.id;
    tails.fill(numbers[id], firstEdges[id], firstEdges[id + 1]);
  }
  const heads = tails.map((_, index) => numbers[targets[index]!]!);
  const component = componentsOf(tails, heads, contexts.length);
  const [edges, links]: [Edge[], (Link | undefined)[]] = [[], []];
  for (let id = 0; id < contexts.length; id++) {
    for (let index = firstEdges[id]!; index < firstEdges[id + 1]!; index++) {
      if (component[tails[index]!] !== component[heads[index]!]) continue;
      edges.push(edgeAt(columns, id, index));
      links.push(all[index]);
    }
  }
  return { edges, links, onlyCallees: onlyCalleesAt(edges, columns) };
}
