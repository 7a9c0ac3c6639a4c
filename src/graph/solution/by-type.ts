/**
 * A panel that lays out its children is recursive even if the program builds only two levels of them. So beside the
 * graph of contexts stands one in which contexts with the same classes and functions are one node. It leaves out the
 * calls that depend on which object it is, such as that of a signal's listener.
 */
import { Code, type Op, THIS } from '../../summary/ops.js';
import type { Edge } from '../cycles/edges.js';
import { scramble } from '../flow/cells.js';
import type { Context, Link } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { Kind } from '../flow/values.js';
import type { LinkedFunction } from '../linked.js';
import { Origin, originOf } from '../text/origins.js';

export function holdsForItsType({ call, closure }: Link): boolean {
  const { op, form, via } = call;
  const caller = call.caller.fn;
  const isHandedOver = (slot: number): boolean => {
    const origin = originOf(caller, slot);
    return (origin & Origin.Fetched) === 0 || (origin & Origin.Parameter) !== 0;
  };
  if (form === 'callback') return via !== 'emit' && via !== 'dispatchEvent' && op.args.slice(0, 1).every(isHandedOver);
  const isShared = closure.home?.owner !== undefined || closure.fn.parent!.kind === 'module';
  if (op.code === Code.Call || op.code === Code.New || form === 'indirect') return isHandedOver(op.from);
  const isMethod =
    closure.home?.owner !== undefined || (isShared && closure.fn.kind !== 'arrow' && !closure.fn.summary.anonymous);
  const receiver = closure.home?.kind === Kind.Closure || (originOf(caller, op.from) & Origin.Derived) !== 0;
  return isMethod && receiver;
}

export function edgesByType({ contexts, objects }: Flow, kept: Edge[]): Edge[] {
  const nodes = new Map<LinkedFunction, Map<number, number>>();
  const nodeOf = new Int32Array(contexts.all.length);
  let count = contexts.all.length;
  const knownNode = (id: number): number => nodeOf[id] || id;

  const places = new Map<Op, number>();
  const numberOf = (op: Op): number => places.get(op) ?? places.set(op, places.size + 1).size;

  const signatureOf = (context: Context): number => {
    const { fn, closure } = context;
    let signature = closure ? scramble(knownNode(closure.environment)) : 0;
    for (const [position, slot] of [THIS, ...fn.summary.params].entries()) {
      const types = new Set<number>();
      for (const value of context.valuesAt(slot)) {
        const object = objects.of(value);
        // One class's list of things to dispose of is not of a kind with another's.
        const part = object.kind === Kind.Object && object.partAt ? scramble(numberOf(object.partAt)) : 0;
        types.add(
          object.kind === Kind.Closure ? scramble(knownNode(object.environment)) + object.shape : object.shape + part,
        );
      }
      for (const type of types) signature = (signature + scramble(type + Math.imul(position + 1, 0x632be5ab))) | 0;
    }
    // What a rest parameter holds is not in the signature, so such contexts stay apart.
    return context.gathered ? ~context.id : signature;
  };

  for (const id of [...new Set(kept.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b)) {
    const context = contexts.all[id]!;
    const known = nodes.get(context.fn) ?? nodes.set(context.fn, new Map()).get(context.fn)!;
    const signature = signatureOf(context);
    if (!known.has(signature)) known.set(signature, count++);
    nodeOf[id] = known.get(signature)!;
  }
  return kept.map((edge) => ({ ...edge, from: nodeOf[edge.from]!, to: nodeOf[edge.to]! }));
}
