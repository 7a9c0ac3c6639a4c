/** Whether a cycle, or anything that it calls, may add to the data that it descends or move the bound that it nears. */
import type { Identifier, Node } from '@babel/types';
import type { Program, ProgramFunction } from '../../model/program.js';
import { bodyOf, callsAt, textOf, type Among, type Body } from '../syntax/body.js';
import { MUTATORS, SHRINKERS } from '../syntax/builtins.js';
import { changeAt, type Change } from '../syntax/changes.js';
import { isCall, isUndefined, lastNameOf, receiverOf } from '../syntax/nodes.js';
import { MOST_CALLEES, reachedFrom, sourceOf } from '../syntax/reach.js';
import { trailsOf } from '../syntax/trail.js';
import { contains } from '../syntax/tree.js';
import { unalias, variableOf, writerOf } from '../syntax/variables.js';
import { OUTER } from './counters.js';
import type { CallSite } from './sites.js';

export interface Reliance {
  /** The properties and outer variables that the proof reads. */
  names: ReadonlySet<string>;
  /** The parameters of each function that carry the measure: positions, or `this`. */
  roots: ReadonlyMap<ProgramFunction, ReadonlySet<string>>;
}

export interface Proof extends Reliance {
  sites: CallSite[];
  functions: ReadonlySet<ProgramFunction>;
}

/** An element that is assigned, alone or in a pattern, or a built-in that changes an object. */
const MAY_ADD = new RegExp(
  `[\\]}][\\s)!]*(\\|\\||&&|\\?\\?)?=[^=>]|\\b(${[...MUTATORS].join('|')}|assign|define\\w+)\\b`,
);

export function mayGrow(proof: Proof, program: Program): boolean {
  const { sites, functions, names, roots } = proof;
  const reached = reachedFrom(functions, program);
  if (reached.size > functions.size + MOST_CALLEES) return true;
  // A function that the cycle runs may make its members anew, each time with another bound.
  if (names.has(OUTER) && sites.some(({ caller }) => enclosing(caller.parent, reached))) return true;

  const measuredNodes = new Map(sites.map(({ caller, fn }) => [caller, fn]));
  /** Functions outside the cycle that get hold of the measured data, and may call it by any name. */
  const handed = new Set<ProgramFunction>();
  for (const fn of reached) {
    const owner = enclosing(fn, measuredNodes);
    if (!owner && !mayMention(fn, names, reached)) continue;
    const body = bodyOf(fn, owner ? functions : reached, program);
    if (!body) return true;
    const isMeasured = (node: Node | undefined): boolean => {
      const trails = owner && node && trailsOf(node, measuredNodes.get(owner)!);
      return !!trails?.some(({ root }) => roots.get(owner!)?.has(`${root}`));
    };
    for (const node of body.nodes) {
      if (node.type === 'Identifier' && names.has(node.name) && isOuterWrite(node)) return true;
      const change = changeAt(node);
      if (change && touches(change, names, isMeasured) && !isHarmless(change, body, proof)) return true;
      const callees = callsAt(node).filter(({ callee }) => !functions.has(callee));
      if (callees.length > 0 && isCall(node) && [receiverOf(node), ...node.arguments].some(isMeasured)) {
        for (const { callee } of callees) handed.add(callee);
      }
    }
  }
  return [...reachedFrom(handed, program)].some(
    (fn) => !functions.has(fn) && MAY_ADD.test(sourceOf(fn)) && addsToArgument(bodyOf(fn, reached, program)),
  );
}

/** Spares most functions a parse. The function around it counts, since it may have made an alias. */
function mayMention(fn: ProgramFunction, names: ReadonlySet<string>, reached: Among): boolean {
  for (let at: ProgramFunction | undefined = fn; at; at = enclosing(at.parent, reached)) {
    const source = sourceOf(at);
    for (const name of names) if (name !== 'length' && source.includes(name)) return true;
  }
  return false;
}

/** `fn` or the nearest function around it that is one of `among`. */
function enclosing(fn: ProgramFunction | undefined, among: Among): ProgramFunction | undefined {
  let at = fn;
  while (at && !among.has(at)) at = at.parent;
  return at;
}

const isOuterWrite = (name: Identifier): boolean => !!writerOf(name) && !variableOf(name);

function touches({ key, target }: Change, names: ReadonlySet<string>, isMeasured: (node: Node) => boolean): boolean {
  // In a sloppy script this assigns a parameter.
  if (lastNameOf(target) === 'arguments') return true;
  if (key !== undefined && key !== 'length') return names.has(key);
  return names.has(lastNameOf(unalias(target)) ?? '') || isMeasured(target);
}

function addsToArgument(body: Body | undefined): boolean {
  if (!body) return true;
  return body.nodes.some((node) => {
    const change = changeAt(node);
    if (!change || change.key !== undefined || onlyRemoves(change)) return false;
    // What is reached through a named property is judged by that name.
    return trailsOf(change.target, body.node)?.some(
      ({ root, steps }) => typeof root !== 'object' && steps.at(-1)?.kind !== 'key',
    );
  });
}

function onlyRemoves({ method, writer }: Change): boolean {
  if (writer.type === 'AssignmentExpression') return writer.right.type === 'NullLiteral' || isUndefined(writer.right);
  return writer.type === 'UnaryExpression' || SHRINKERS.has(method ?? '');
}

function isHarmless(change: Change, body: Body, { sites, functions }: Proof): boolean {
  if (onlyRemoves(change) || isNew(change.target, body)) return true;
  // `node.left = insert(node.left)` replaces a part once it has been visited, and no other call visits it again.
  const { writer } = change;
  if (writer.type !== 'AssignmentExpression' || !isCall(writer.right)) return false;
  if (sites.some(({ caller }) => caller !== sites[0]!.caller) || !functions.has(body.fn)) return false;
  const [written, call] = [textOf(body, writer.left), writer.right];
  const isSibling = (value: Node): boolean =>
    change.key !== undefined &&
    value.type === 'MemberExpression' &&
    textOf(body, value.object) === textOf(body, change.target) &&
    (lastNameOf(value) ?? change.key) !== change.key;
  const position = `${call.arguments.findIndex((argument) => textOf(body, argument) === written)}`;
  return sites.every(({ handovers }) =>
    handovers.some(({ to, value }) => to === position && (contains(call, value) || isSibling(value))),
  );
}

/** An object that this run of the function made. It joins the measured data only through another change. */
function isNew(target: Node, body: Body): boolean {
  const { type } = unalias(target);
  if (type === 'ThisExpression') return body.fn.kind === 'constructor';
  return /^(ArrayExpression|ObjectExpression|NewExpression)$/.test(type);
}
