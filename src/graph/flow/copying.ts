/** Spread, `Object.assign` and `target[key] = source[key]`: every property goes over under its own name. */
import { Code, Flag, WILDCARD } from '../../summary/ops.js';
import { runGetter, runTrap, type Site } from './access.js';
import { Strain } from './budget.js';
import { type Cell, Field } from './cells.js';
import { isAccessorKey } from './heap.js';
import { fillNamespace } from './linking.js';
import type { Machine } from './machine.js';
import { EXACT, Kind, type Thing, type Value, WEAK } from './things.js';

const hasProperties = ({ kind }: Thing): boolean => kind < Kind.Text || kind > Kind.Many;

/** Objects that are all copied into each other cost the cube of their number, so each takes only so many. */
function admits(machine: Machine, into: Thing, from: Thing): boolean {
  const sources = (into.copiedFrom ??= new Set());
  const isTable = from.holdsFunction || from.kind === Kind.Namespace || into.site === undefined;
  if (sources.has(from) || sources.size >= (isTable && !from.copiedFrom ? machine.limits.rows : machine.limits.weak))
    return false;
  sources.add(from);
  return true;
}

/** With `keepsAccessors`, getters are copied. Without, they are run and their results are. */
export function copyProperties(
  machine: Machine,
  site: Site,
  target: Value,
  sources: Cell | undefined,
  keepsAccessors: boolean,
): void {
  const { heap } = machine;
  const into = machine.thingOf(target);
  const isCopy = site.op.code === Code.Copy;
  if (into.kind === Kind.Text || into.kind === Kind.Many) return;
  machine.watch(sources, (source) => {
    const from = machine.thingOf(source);
    const weak = (target | source) & WEAK;
    if (
      from === into ||
      !hasProperties(from) ||
      (weak && machine.strain !== Strain.None) ||
      !admits(machine, into, from)
    )
      return;
    if (from.kind === Kind.Namespace) fillNamespace(machine, from);
    if (from.kind === Kind.Proxy) runTrap(machine, site, source, 'get', [undefined, machine.cellOf(source)]);
    const copied = new Set(isCopy && site.op.name ? site.op.name.split(WILDCARD) : undefined);
    heap.observe(from, ({ name, source: written }) => {
      // Originals that are saved before others are copied over them.
      if (isCopy && site.op.flags & Flag.Stored)
        return machine.get(written, Field.Holder) ? undefined : heap.write(into, name, written, weak);
      if (copied.has(name) || name.startsWith('#')) return;
      copied.add(name);
      if (keepsAccessors || !isAccessorKey(name)) {
        heap.write(into, name, heap.view(from, name), weak | EXACT, !weak && from.holdsFunction);
      } else if (name.startsWith('get ')) {
        const result = machine.newCell();
        runGetter(machine, site, source, name.slice(4), result);
        heap.write(into, name.slice(4), result, weak);
      }
    });
  });
}
