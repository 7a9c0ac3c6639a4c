/** Spread, `Object.assign` and `target[key] = source[key]`: every property goes over under its own name. */
import { Code, Flag, WILDCARD } from '../../summary/ops.js';
import { LIMITS } from '../limits.js';
import type { Access } from './access.js';
import { Trait } from './cells.js';
import type { Site } from './context.js';
import { ANY_KEY, type Heap, isAccessorKey } from './heap.js';
import type { Linker } from './linker.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type HeapObject, isOfProgram } from './objects.js';
import { type Cell, EXACT, Kind, type Value, WEAK } from './values.js';

export class Copier {
  /** By object, those that were copied into it. */
  private readonly sources = new Map<HeapObject, Set<HeapObject>>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly linker: Linker,
    private readonly access: Access,
  ) {}

  /** Objects that are all copied into each other cost the cube of their number, so each takes only so many. */
  private admits(into: HeapObject, from: HeapObject): boolean {
    const sources = this.sources.get(into) ?? this.sources.set(into, new Set()).get(into)!;
    const isTable = from.holdsFunction || from.kind === Kind.Namespace || into.site === undefined;
    const most = isTable && !this.sources.has(from) ? LIMITS.rows : LIMITS.objects;
    if (sources.has(from) || sources.size >= most) return false;
    sources.add(from);
    return true;
  }

  /** With `keepsAccessors`, getters are copied. Without, they are run and their results are. */
  copy(site: Site, target: Value, sources: Cell | undefined, keepsAccessors: boolean): void {
    const { heap, network, objects } = this;
    const into = objects.of(target);
    const isCopy = site.op.code === Code.Copy;
    const isAssignment = site.op.code === Code.Invoke && site.op.name === 'assign';
    if (target & WEAK || (!isOfProgram(into) && into.kind !== Kind.Native)) return;
    network.watch(sources, (source) => {
      const from = objects.of(source);
      // Any property may come from behind a door.
      if ((from.kind === Kind.Opaque || from.kind === Kind.Native) && from.door && !from.door.isOpen)
        heap.write(into, ANY_KEY, network.cellOf(objects.opaque(from.door).value), 0);
      if (from === into || source & WEAK || !isOfProgram(from) || !this.admits(into, from)) return;
      this.linker.fill(from);
      if (from.kind === Kind.Proxy) this.access.runTrap(site, source, 'get', [undefined, network.cellOf(source)]);
      const copied = new Set(isCopy && site.op.name ? site.op.name.split(WILDCARD) : undefined);
      heap.observe(from, ({ name, source: written }) => {
        // Originals that are saved before others are copied over them.
        if (isCopy && site.op.flags & Flag.Stored)
          return network.is(written, Trait.Held) ? undefined : heap.write(into, name, written, 0);
        if (copied.has(name) || name.startsWith('#')) return;
        copied.add(name);
        if (isAssignment && site.caller.account.island.accessors.has(name))
          this.access.runSetter(site, target, name, written);
        if (keepsAccessors || !isAccessorKey(name))
          heap.write(into, name, heap.view(from, name), EXACT, from.holdsFunction);
        else if (name.startsWith('get ')) {
          const result = network.newCell();
          this.access.runGetter(site, source, name.slice(4), result);
          heap.write(into, name.slice(4), result, 0);
        }
      });
    });
  }
}
