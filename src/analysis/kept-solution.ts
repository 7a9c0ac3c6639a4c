/** The last solution, kept with all that it was computed from. An edit that changes none of that costs no solve. */
import { createRequire } from 'node:module';
import type { ClosedModule, LinkedModule } from '../graph/linked.js';
import type { Wanted } from '../graph/linking/exports.js';
import { solve } from '../graph/phases.js';
import { type NumberedSolution, numberSolution, placeSolution } from '../graph/solution/numbering.js';
import type { Solution } from '../graph/solution/solution.js';
import type { Library } from '../graph/solver.js';
import type { Loader } from './loader.js';
import { hasSameFlow, type SeenModule, seenOf } from './same-flow.js';
import type { Summaries } from './summaries.js';

/** What a solve read. */
interface Reading {
  /** In the order of loading. The first `given` were there before the solve began. */
  modules: SeenModule[];
  given: number;
  /** What the solver asked of the dependencies, in order: the requests of modules, or a module to open. */
  asked: ([id: string, request: number][] | ClosedModule)[];
}

/** Only a run with the cache needs it. */
const v8 = (): typeof import('node:v8') => createRequire(import.meta.url)('node:v8');

const byId = ({ sources }: Loader): Map<string, LinkedModule> =>
  new Map([...sources.keys()].map((module) => [module.id, module]));

const seenBy = ({ texts }: Loader): SeenModule[] => [...texts].map(([module, text]) => seenOf(module, text));

function areAllSame(before: SeenModule[], loader: Loader, summaries: Summaries): boolean {
  const loaded = byId(loader);
  return before.every((seen) => {
    const module = loaded.get(seen.id);
    return module && hasSameFlow(seen, module, loader.texts.get(module)!, summaries);
  });
}

export class KeptSolution {
  private constructor(
    private reading: Reading,
    /** Most are never used again, so the numbering waits until one is. */
    private numbered: NumberedSolution | (() => NumberedSolution),
  ) {}

  static async solve(
    modules: LinkedModule[],
    loader: Loader,
    withDeferred: boolean,
  ): Promise<[Solution, KeptSolution]> {
    const given = loader.texts.size;
    const asked: Reading['asked'] = [];
    const library: Library = {
      load: (wanted) => (asked.push(wanted.map(([{ id }, request]) => [id, request])), loader.load(wanted)),
      open: (module) => (asked.push(module), loader.open(module)),
    };
    const solution = await solve(modules, library, withDeferred);
    return [solution, new KeptSolution({ modules: seenBy(loader), given, asked }, () => numberSolution(solution))];
  }

  /** Undefined for what another version of Node wrote in a form that this one cannot read. */
  static fromBytes(bytes: Buffer): KeptSolution | undefined {
    try {
      const [reading, numbered] = v8().deserialize(bytes) as [Reading, Buffer];
      return new KeptSolution(reading, () => v8().deserialize(numbered) as NumberedSolution);
    } catch {
      return undefined;
    }
  }

  private get solution(): NumberedSolution {
    return typeof this.numbered === 'function' ? (this.numbered = this.numbered()) : this.numbered;
  }

  toBytes(): Buffer {
    return v8().serialize([this.reading, v8().serialize(this.solution)]);
  }

  /** Whether the user's modules, which the loader has read, would be solved as they were. */
  fitsOwnCode(loader: Loader, summaries: Summaries): boolean {
    const { modules, given } = this.reading;
    return loader.texts.size === given && areAllSame(modules.slice(0, given), loader, summaries);
  }

  /** Has the loader read the same of the dependencies. Undefined if those have changed, and the loader is then spoilt. */
  async movedTo(loader: Loader, summaries: Summaries): Promise<Solution | undefined> {
    const { modules, given, asked } = this.reading;
    let loaded = byId(loader);
    for (const request of asked) {
      if (!Array.isArray(request)) {
        await loader.open(request);
        continue;
      }
      if (request.some(([id]) => !loaded.has(id))) loaded = byId(loader);
      if (request.some(([id, index]) => !loaded.get(id)?.summary.requests[index])) return undefined;
      await loader.load(request.map(([id, index]): Wanted => [loaded.get(id)!, index]));
    }
    if (loader.texts.size !== modules.length || !areAllSame(modules.slice(given), loader, summaries)) return undefined;
    this.reading = { modules: seenBy(loader), given, asked };
    return placeSolution(this.solution, byId(loader));
  }
}
