/** Whether a cycle, or anything that it calls, may add to the data that it descends or move the bound that it nears. */
import type { Node } from '@babel/types';
import type { Program, ProgramFunction } from '../../model/program.js';
import { bodyOf, callsAt, textOf, type Body } from '../syntax/body.js';
import { SHRINKERS } from '../syntax/builtins.js';
import { changeAt, type Change } from '../syntax/changes.js';
import { isCall, isUndefined, lastNameOf, receiverOf } from '../syntax/nodes.js';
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

/** Past this many functions outside the cycle, the answer is yes. */
const MOST_CALLEES = 300;

export function mayGrow(
  sites: CallSite[],
  reliance: Reliance,
  functions: ReadonlySet<ProgramFunction>,
  program: Program,
): boolean {
  const reached = new Set(functions);
  /** Functions outside the cycle that get hold of the measured data, and may call it by any name. */
  const handed = new Set<ProgramFunction>();
  for (const fn of reached) {
    if (reached.size > functions.size + MOST_CALLEES) return true;
    for (const { callee } of program.callsOf(fn)) reached.add(callee);
  }
  // A function that the cycle runs may make its members anew, each time with another bound.
  if (reliance.names.has(OUTER)) {
    for (const { caller } of sites) {
      for (let at = caller.parent; at; at = at.parent) if (reached.has(at)) return true;
    }
  }
  const ownerNodes = new Map(sites.map(({ caller, fn }) => [caller, fn]));
  for (const fn of reached) {
    const isOnCycle = functions.has(fn);
    let owner: ProgramFunction | undefined = fn;
    while (owner && !ownerNodes.has(owner)) owner = owner.parent;
    const body = bodyOf(fn, owner ? functions : reached, program);
    if (!body) return true;
    const isMeasured = (node: Node): boolean =>
      !!owner &&
      !!trailsOf(node, ownerNodes.get(owner)!)?.some(({ root }) => reliance.roots.get(owner)?.has(`${root}`));
    for (const node of body.nodes) {
      if (
        node.type === 'Identifier' &&
        reliance.names.has(node.name) &&
        writerOf(node) &&
        isOuter(node, body, isOnCycle)
      )
        return true;
      const change = changeAt(node);
      if (change && !isHarmless(change, body, sites, functions)) {
        const name = change.key ?? lastNameOf(unalias(change.target));
        if (name !== undefined && reliance.names.has(name) && name !== 'length') return true;
        if ((change.key === undefined || change.key === 'length') && isMeasured(change.target)) return true;
      }
      const callees = isCall(node) ? callsAt(node).filter(({ callee }) => !functions.has(callee)) : [];
      if (
        callees.length > 0 &&
        isCall(node) &&
        [receiverOf(node), ...node.arguments].some((given) => given && isMeasured(given))
      ) {
        for (const { callee } of callees) handed.add(callee);
      }
    }
  }
  for (const fn of handed) {
    const body = bodyOf(fn, reached, program);
    if (!body || body.nodes.some((node) => addsToArgument(node, body))) return true;
    for (const { callee } of program.callsOf(fn)) if (!functions.has(callee)) handed.add(callee);
  }
  return false;
}

function isOuter(name: Node & { type: 'Identifier' }, body: Body, isOnCycle: boolean): boolean {
  const variable = variableOf(name);
  return !variable || (!isOnCycle && !contains(body.node, variable.scope));
}

function addsToArgument(node: Node, body: Body): boolean {
  const change = changeAt(node);
  if (!change || change.key !== undefined || onlyRemoves(change)) return false;
  const trails = trailsOf(change.target, body.node) ?? [];
  // A named property on the way is judged by its name.
  return trails.some(({ root, steps }) => typeof root !== 'object' && steps.at(-1)?.kind !== 'key');
}

function onlyRemoves({ method, writer }: Change): boolean {
  if (writer.type === 'AssignmentExpression') return writer.right.type === 'NullLiteral' || isUndefined(writer.right);
  return writer.type === 'UnaryExpression' || SHRINKERS.has(method ?? '');
}

function isHarmless(change: Change, body: Body, sites: CallSite[], functions: ReadonlySet<ProgramFunction>): boolean {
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
