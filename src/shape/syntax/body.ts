/** Joins a function's syntax to the calls that the program resolved in it. */
import type { Node } from '@babel/types';
import type { Program, ProgramFunction, ResolvedCall, Span } from '../../model/program.js';
import { childrenOf, endOf, isClass, nodesRunBy, parentOf, parseFunction, startOf } from './tree.js';
import { declareVariables } from './variables.js';
import { isFunction } from '../../summary/tree.js';

export interface Body {
  fn: ProgramFunction;
  node: Node;
  /** What the function itself runs, parents first. */
  nodes: Node[];
  /** Calls that match no node, such as those of field initialisers. */
  strayCalls: ResolvedCall[];
}

export type Among = Pick<ReadonlySet<ProgramFunction>, 'has'>;

type Site = Node & { calls?: ResolvedCall[] };

/** A `ProgramFunction` belongs to one program, so nothing here outlives an analysis. */
const roots = new WeakMap<ProgramFunction, Node | undefined>();
const bodies = new WeakMap<Node, Body>();

function rootOf(fn: ProgramFunction): Node | undefined {
  if (!roots.has(fn)) {
    const nodes = parseFunction(fn);
    const isReadable = nodes && !nodes.some(defeatsScoping);
    if (isReadable) declareVariables(nodes);
    roots.set(fn, isReadable ? nodes[0] : undefined);
  }
  return roots.get(fn);
}

const defeatsScoping = (node: Node): boolean =>
  node.type === 'WithStatement' || (node.type === 'Identifier' && node.name === 'eval');

/** The innermost node with exactly this span. An opening tag stands for its element. */
export function nodeAt(root: Node, { start, end }: Span): Node | undefined {
  let found: Node | undefined;
  for (let at: Node | undefined = root; at;) {
    if (startOf(at) === start && endOf(at) === end) found = at;
    const children: Node[] = childrenOf(at);
    let low = 0;
    for (let high = children.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (startOf(children[middle]!) <= start) low = middle;
      else high = middle;
    }
    at = children[low];
    if (at && (startOf(at) > start || endOf(at) < end)) break;
  }
  return found?.type === 'JSXOpeningElement' ? parentOf(found) : found;
}

/** A function nested in one of `among` is read as a part of it, so that they share their variables. */
export function bodyOf(fn: ProgramFunction, among: Among, program: Program): Body | undefined {
  let outermost = fn;
  for (let at = fn.parent; at; at = at.parent) {
    if (among.has(at) && at.kind !== 'module' && at.start <= fn.start && fn.end <= at.end) outermost = at;
  }
  const root = rootOf(outermost);
  const node = root && (outermost === fn ? root : nodeAt(root, fn));
  if (!node || !(isFunction(node) || isClass(node))) return undefined;
  const known = bodies.get(node);
  if (known) return known;

  const body: Body = { fn, node, nodes: nodesRunBy(node), strayCalls: [] };
  for (const call of program.callsOf(fn)) {
    const site: Site | undefined = nodeAt(node, call);
    if (site) (site.calls ??= []).push(call);
    else body.strayCalls.push(call);
  }
  bodies.set(node, body);
  return body;
}

/** The calls of functions in the bundle that a node makes, once its function has been read. */
export const callsAt = (node: Node): ResolvedCall[] => (node as Site).calls ?? [];

export const textOf = (body: Body, node: Node): string => body.fn.module.code.slice(startOf(node), endOf(node));
