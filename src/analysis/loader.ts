/** Reads the user's modules at once, and a dependency's only when the solver asks for one. */
import { isDescribed } from '../graph/builtins/paths.js';
import type { Wanted } from '../graph/linking/exports.js';
import { type ClosedModule, LinkedModule, packageOf } from '../graph/linked.js';
import type { Library } from '../graph/solver.js';
import type { ModuleSummary, ParseFailure } from '../summary/summary.js';
import type { ModuleText, ReadResult, Resolution, Scope } from '../model/host.js';
import type { Span } from '../model/program.js';
import type { Notice } from '../model/report.js';
import type { Settings } from '../model/settings.js';
import { Source } from '../rules/source.js';
import type { Draft } from '../rules/subject.js';
import type { Inputs } from './inputs.js';
import type { Policy } from './policy.js';
import type { Summaries } from './summaries.js';

const EXCLUDE_IT =
  'if it is generated, or not yours to mend, list it in `exclude`, which turns this error into a notice';

export class Loader implements Library {
  readonly sources = new Map<LinkedModule, Source>();
  /** In the order of loading. */
  readonly texts = new Map<LinkedModule, ModuleText>();
  readonly unchecked: Draft[] = [];
  readonly notices = new Map<string, Notice>();
  private readonly modules = new Map<string, Promise<LinkedModule | undefined>>();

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
  private skip(source: Source, span: Span, fault: string, help?: string[]): void {
    if (source.isBlamed)
      this.unchecked.push({
        rule: 'unchecked-module',
        message: `${fault}.`,
        ...source.placeOf(span),
        ...(help && { help }),
      });
    else this.notice(`${fault}.`, source.file);
  }

  private async read(id: string, isOwn: boolean): Promise<LinkedModule | undefined> {
    let text: ReadResult;
    let summary: ModuleSummary | ParseFailure;
    let next: string | undefined = id;
    do {
      text = await this.inputs.read(next);
      if ('inert' in text) return undefined;
      summary = 'code' in text ? this.summaries.of(next, text, this.inputs) : { failure: text.unreadable, offset: 0 };
      next = 'failure' in summary && 'code' in text ? text.fallback : undefined;
    } while (next !== undefined);
    const file = this.policy.fileOf(id);
    const source = new Source(
      file,
      'code' in text ? text : { code: '', language: 'js' },
      isOwn && this.policy.isBlamed(id),
    );
    if ('failure' in summary) {
      const fault = `${file} was not checked: ${summary.failure}`;
      if ('isExcused' in text) this.notice(`${fault}.`, file);
      else this.skip(source, { start: summary.offset, end: summary.offset }, fault, [EXCLUDE_IT]);
      return undefined;
    }
    if (!('code' in text)) return undefined;
    if (text.notice) this.notice(`${file} was checked in part: ${text.notice}.`, file);
    const module = new LinkedModule({ id, code: text.code, language: text.language }, summary, isOwn);
    this.sources.set(module, source);
    this.texts.set(module, text);
    this.onProgress?.(this.sources.size);
    return module;
  }

  private moduleOf(id: string, isOwn: boolean): Promise<LinkedModule | undefined> {
    let module = this.modules.get(id);
    if (!module) this.modules.set(id, (module = this.read(id, isOwn)));
    return module;
  }

  /** Gives the id where the request leads to a module, and else settles its target. */
  private async resolve([module, index]: Wanted): Promise<string | undefined> {
    const request = module.summary.requests[index]!;
    const { specifier, kind, optional } = request;
    const isKnown = isDescribed(specifier) && this.settings.dependencies !== 'check';
    const found: Resolution = isKnown ? { external: true } : await this.inputs.resolve(specifier, module.id, kind);
    if ('id' in found && (this.settings.dependencies !== 'ignore' || this.policy.isOwn(found.id))) return found.id;
    module.targets[index] = specifier;
    if (kind === 'type') return undefined;
    if ('notice' in found && found.notice && !optional) this.notice(found.notice);
    if ('missing' in found && !optional) {
      const source = this.sources.get(module)!;
      this.skip(
        source,
        request,
        `\`${specifier}\` was not checked: ${source.file} imports it, and it does not resolve`,
      );
    }
    return undefined;
  }

  private async connect([module, index]: Wanted, id: string, isOwn: boolean): Promise<LinkedModule | undefined> {
    const target = await this.moduleOf(id, isOwn);
    const { specifier } = module.summary.requests[index]!;
    const isCode = target !== undefined || !('inert' in (await this.inputs.read(id)));
    module.targets[index] = target && !isDescribed(specifier) ? target : isCode ? specifier : null;
    return target;
  }

  private leaveClosed([module, index]: Wanted, id: string): undefined {
    const { specifier } = module.summary.requests[index]!;
    module.targets[index] = isDescribed(specifier) ? specifier : { specifier, id, package: packageOf(id) };
  }

  /** Loads what the modules import, and so on, as far as that is the user's code. */
  private async crawl(starts: Wanted[], isOwn: boolean, seen: Set<LinkedModule>): Promise<void> {
    for (let level = starts; level.length > 0;) {
      const targets = await Promise.all(
        level.map(async (wanted) => {
          const id = await this.resolve(wanted);
          if (id === undefined) return undefined;
          return this.policy.isOwn(id) ? this.connect(wanted, id, isOwn) : this.leaveClosed(wanted, id);
        }),
      );
      const fresh = [...new Set(targets)].filter(
        (module): module is LinkedModule => module !== undefined && !seen.has(module),
      );
      for (const module of fresh) seen.add(module);
      level = requestsOf(fresh, (kind) => !isOwn || kind !== 'type');
    }
  }

  /** Gives the user's modules in order of their ids, and the entries among them. Loads those that lend them types too. */
  async loadOwn({ entries, modules: others }: Scope): Promise<{ modules: LinkedModule[]; entries: LinkedModule[] }> {
    const load = async (ids: string[]): Promise<LinkedModule[]> =>
      (await Promise.all(ids.map((id) => this.moduleOf(id, true)))).filter((module) => module !== undefined);
    const entryModules = await load(entries.toSorted());
    const seen = new Set([...entryModules, ...(await load(others.filter((id) => this.policy.isOwn(id))))]);
    await this.crawl(
      requestsOf([...seen], (kind) => kind !== 'type'),
      true,
      seen,
    );
    const modules = [...seen].sort(byId);
    await this.crawl(
      requestsOf(modules, (kind, specifier) => kind === 'type' && !isDescribed(specifier)),
      false,
      seen,
    );
    return { modules, entries: entryModules };
  }

  async load(requests: Wanted[]): Promise<void> {
    const load = async (wanted: Wanted): Promise<void> => {
      const id = await this.resolve(wanted);
      if (id === undefined) return;
      const [{ package: name, summary }, request] = wanted;
      // What a package re-exports whole is a part of it. Left closed, each such module would seem to have every name.
      if (packageOf(id) === name || summary.stars.includes(request) || this.policy.isOwn(id))
        await this.connect(wanted, id, false);
      else this.leaveClosed(wanted, id);
    };
    await Promise.all(requests.map(load));
  }

  open({ id }: ClosedModule): Promise<LinkedModule | undefined> {
    return this.moduleOf(id, false);
  }
}

const byId = (a: LinkedModule, b: LinkedModule): number => (a.id < b.id ? -1 : 1);

function requestsOf(modules: LinkedModule[], isWanted: (kind: string, specifier: string) => boolean): Wanted[] {
  return modules.flatMap((module) =>
    module.summary.requests.flatMap(({ kind, specifier }, index): Wanted[] =>
      isWanted(kind, specifier) ? [[module, index]] : [],
    ),
  );
}
