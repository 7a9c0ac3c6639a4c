/** `icons[props.name]` reaches one entry, where the call or the element that gave the props wrote the name out. */
import { labelOf } from '../../summary/labels.js';
import { Code, Flag, WILDCARD } from '../../summary/ops.js';
import type { Site } from './context.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type Cell, type Value, WEAK } from './values.js';

/** Any other literal is one example of what data may be. */
function labelOfMessage(objects: ObjectTable, value: Value, key: string): string | undefined {
  const { site } = objects.of(value);
  return site?.code === Code.Object && site.flags & Flag.Exact && !(value & WEAK) ? labelOf(site, key) : undefined;
}

/** True if the read gives a label, and so nothing else. Once one has been given, an object without it may have any. */
export function loadLabel(
  objects: ObjectTable,
  network: Network,
  { caller, op }: Site,
  value: Value,
  to: Cell,
): boolean {
  if (caller.fn.summary.reassigned.includes(op.to)) return false;
  if (labelOfMessage(objects, network.firstOf(caller.cell(op.from))!, op.name) === undefined) return false;
  const label = labelOfMessage(objects, value, op.name);
  network.add(to, objects.text(label ?? WILDCARD).value);
  return label !== undefined;
}
