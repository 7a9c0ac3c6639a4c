/** Reads the user's modules at once, and a dependency's only when the solver asks for one. */
import { isDescribed } from '../graph/builtins/paths.js';
import type { Wanted } from '../graph/exports.js';
import { Unit } from '../graph/units.js';
import type { Resolution, Scope } from '../model/host.js';
import type { Span } from '../model/program.js';
import type { Notice } from '../model/report.js';
import type { Settings } from '../model/settings.js';
import { Source } from '../rules/source.js';
import type { Draft } from '../rules/subject.js';
import type { Inputs } from './inputs.js';
import type { Policy } from './policy.js';
import type { Summaries } from './summaries.js';

export class Loader {
  readonly sources = new Map<Unit, Source>();
  readonly unchecked: Draft[] = [];
  readonly notices = new Map<string, Notice>();
  private readonly units = new Map<string, Promise<Unit | undefined>>();

  constructor(
    private readonly inputs: Inputs,
    private readonly summaries: Summaries,
    private readonly policy: Policy,
    private readonly settings: Settings,
    private readonly onProgress?: (modules: number) => void,
  ) {}

  private notice(message: string, file?: string): void {
    this.notices.set(message, file === undefined ? { message } : { message, file });
  }

  /** `fault` is a clause about the module that `source` is, or about one that it imports. */
  private skip(source: Source, span: Span, fault: string): void {
    if (source.isBlamed)
      this.unchecked.push({ rule: 'unchecked-module', message: `${fault}.`, ...source.placeOf(span) });
    else this.notice(`${fault}.`, source.file);
  }

  /** Names the module that took most of the solver's budget. */
  noteOverrun(unit: Unit, hasStopped: boolean): void {
    const source = this.sources.get(unit)!;
    const { file } = source;
    if (hasStopped)
      this.skip(
        source,
        { start: 0, end: 0 },
        `${file} was not checked to the end: its calls are too entangled for the solver’s budget`,
      );
    else
      this.notice(`${file} nearly used up the solver’s budget, so some calls through objects were not followed.`, file);
  }

  private async read(id: string, isOwn: boolean): Promise<Unit | undefined> {
    const text = await this.inputs.read(id);
    if ('inert' in text) return undefined;
    const file = this.policy.fileOf(id);
    const source = new Source(
      file,
      'code' in text ? text : { code: '', language: 'js' },
      isOwn && this.policy.isBlamed(id),
    );
    const summary = 'code' in text ? this.summaries.of(id, text, this.inputs) : { failure: text.unreadable, offset: 0 };
    if ('failure' in summary) {
      const { failure, offset } = summary;
      return void this.skip(source, { start: offset, end: offset }, `${file} was not checked: ${failure}`);
    }
    if (!('code' in text)) return undefined;
    if (text.notice) this.notice(`${file} was checked in part: ${text.notice}.`, file);
    const unit = new Unit({ id, code: text.code, language: text.language }, summary, isOwn);
    this.sources.set(unit, source);
    this.onProgress?.(this.sources.size);
    return unit;
  }

  private unitOf(id: string, isOwn: boolean): Promise<Unit | undefined> {
    let unit = this.units.get(id);
    if (!unit) this.units.set(id, (unit = this.read(id, isOwn)));
    return unit;
  }

  /** Gives the id where the request leads to a module, and else settles its target. */
  private async resolve([unit, index]: Wanted): Promise<string | undefined> {
    const request = unit.summary.requests[index]!;
    const { specifier, kind, optional } = request;
    const isKnown = isDescribed(specifier) && this.settings.dependencies !== 'check';
    const found: Resolution = isKnown ? { external: true } : await this.inputs.resolve(specifier, unit.module.id, kind);
    if ('id' in found && (this.settings.dependencies !== 'ignore' || this.policy.isOwn(found.id))) return found.id;
    unit.targets[index] = specifier;
    if (kind === 'type') return undefined;
    if ('notice' in found && found.notice && !optional) this.notice(found.notice);
    if ('missing' in found && !optional) {
      const source = this.sources.get(unit)!;
      this.skip(
        source,
        request,
        `\`${specifier}\` was not checked: ${source.file} imports it, and it does not resolve`,
      );
    }
    return undefined;
  }

  private async connect([unit, index]: Wanted, id: string, isOwn: boolean): Promise<Unit | undefined> {
    const target = await this.unitOf(id, isOwn);
    const { specifier } = unit.summary.requests[index]!;
    const isCode = target !== undefined || !('inert' in (await this.inputs.read(id)));
    unit.targets[index] = target && !isDescribed(specifier) ? target : isCode ? specifier : null;
    return target;
  }

  /** Loads what the modules import, and so on, as far as that is the user's code. */
  private async crawl(starts: Wanted[], isOwn: boolean, seen: Set<Unit>): Promise<void> {
    for (let level = starts; level.length > 0;) {
      const targets = await Promise.all(
        level.map(async (wanted) => {
          const id = await this.resolve(wanted);
          return id !== undefined && this.policy.isOwn(id) ? this.connect(wanted, id, isOwn) : undefined;
        }),
      );
      const fresh = [...new Set(targets)].filter((unit): unit is Unit => unit !== undefined && !seen.has(unit));
      for (const unit of fresh) seen.add(unit);
      level = requestsOf(fresh, (kind) => !isOwn || kind !== 'type');
    }
  }

  /** Gives the user's modules in order of their ids, the entries among them, and those that only lend types. */
  async loadOwn({ entries, modules }: Scope): Promise<{ units: Unit[]; entries: Unit[]; typeUnits: Unit[] }> {
    const load = async (ids: string[]): Promise<Unit[]> =>
      (await Promise.all(ids.map((id) => this.unitOf(id, true)))).filter((unit) => unit !== undefined);
    const entryUnits = await load(entries.toSorted());
    const seen = new Set([...entryUnits, ...(await load(modules.filter((id) => this.policy.isOwn(id))))]);
    await this.crawl(
      requestsOf([...seen], (kind) => kind !== 'type'),
      true,
      seen,
    );
    const units = [...seen].sort(byId);
    await this.crawl(
      requestsOf(units, (kind, specifier) => kind === 'type' && !isDescribed(specifier)),
      false,
      seen,
    );
    return { units, entries: entryUnits, typeUnits: [...seen].filter((unit) => !unit.isOwn).sort(byId) };
  }

  async loadWanted(requests: Wanted[]): Promise<void> {
    const load = async (wanted: Wanted): Promise<void> => {
      const id = await this.resolve(wanted);
      if (id !== undefined) await this.connect(wanted, id, false);
    };
    await Promise.all(requests.map(load));
  }
}

const byId = (a: Unit, b: Unit): number => (a.module.id < b.module.id ? -1 : 1);

function requestsOf(units: Unit[], isWanted: (kind: string, specifier: string) => boolean): Wanted[] {
  return units.flatMap((unit) =>
    unit.summary.requests.flatMap(({ kind, specifier }, index): Wanted[] =>
      isWanted(kind, specifier) ? [[unit, index]] : [],
    ),
  );
}
