/** Passes a call's receiver and arguments into a context, and its result out. */
import { Flag, RETURN, RETURNED, THIS, TUPLE_SIZE, YIELD } from '../../summary/ops.js';
import { Matters } from '../text/plans.js';
import { mayRunArgument } from '../text/runs-argument.js';
import type { Args, Context, Link } from './context.js';
import { ANY_KEY, type Heap } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import type { Protocols } from './protocols.js';
import { type Cell, EXACT, Kind, type Value, WEAK } from './values.js';

export class Handover {
  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly protocols: Protocols,
  ) {}

  /** Where argument number `index` arrives. */
  private parameterOf(context: Context, index: number): Cell {
    const slot = context.fn.summary.params[index];
    if (!context.gathered) return context.cell(slot!);
    let cell = (context.extra ??= [])[index];
    if (cell) return cell;
    cell = context.extra[index] = this.network.newCell();
    if (slot !== undefined) this.network.flow(cell, context.cell(slot), EXACT);
    for (const { array, first } of context.gathered) {
      const position = index - first;
      if (position >= 0) this.heap.write(array, position < TUPLE_SIZE ? String(position) : ANY_KEY, cell, EXACT);
    }
    return cell;
  }

  receiver(context: Context, value: Value): void {
    context.account.hadReceiver = true;
    this.network.pass(context.cell(THIS), value, 0);
  }

  /** The receiver stands for several objects, and the call is not one that it makes on itself. */
  private isLeftWithShared({ call: { op }, receiver: receivers, isOnShared }: Link): boolean {
    const receiver = op.from === THIS || op.flags & Flag.Super ? undefined : this.network.firstOf(receivers);
    return isOnShared || (receiver !== undefined && this.objects.of(receiver).isShared);
  }

  inputs(link: Link, inputs: Args, context: Context): void {
    const { network, objects } = this;
    const { fn, plan } = context;
    const { params, reassigned } = fn.summary;
    const { isSummarised, weak } = link;
    for (let at = 0; at < network.sizeOf(inputs[0]); at++) {
      const value = network.valueAt(inputs[0]!, at);
      const object = objects.of(value);
      // The representative stands for an instance, but not for the functions that only this one holds.
      if (!isSummarised) this.receiver(context, weak ? value | WEAK : value);
      else if (object.holdsFunction || !objects.classOf(object)) this.receiver(context, value | WEAK);
    }
    for (let i = 1; i < inputs.length; i++) {
      const input = inputs[i];
      if (network.sizeOf(input) === 0) continue;
      const cell = this.parameterOf(context, i - 1);
      const slot = params[i - 1];
      const takesText = slot === undefined || (plan.matters[slot]! & Matters.Text && !reassigned.includes(slot));
      const mode = isSummarised || weak ? WEAK : takesText ? EXACT : 0;
      for (let at = 0; at < network.sizeOf(input); at++) {
        const value = network.valueAt(input!, at);
        if (objects.kindOf(value) < Kind.Closure) network.pass(cell, value, mode);
        else if (!isSummarised)
          network.add(cell, this.isLeftWithShared(link) && !mayRunArgument(fn, i - 1) ? value | WEAK : value);
      }
    }
  }

  resultOf(context: Context): Cell {
    if (context.result) return context.result;
    const { async, generator, ops } = context.fn.summary;
    if (!async && !generator) return (context.result = context.cell(RETURN));
    const wrapper = this.objects.data(generator ? Kind.Iterator : Kind.Promise, ops[0]);
    this.heap.addElements(wrapper, generator ? context.cell(YIELD) : this.protocols.settle(context.cell(RETURN)));
    if (generator) this.heap.write(wrapper, RETURNED, context.cell(RETURN), 0);
    return (context.result = this.network.cellOf(wrapper.value));
  }
}
