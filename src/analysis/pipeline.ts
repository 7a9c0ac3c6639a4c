/** One analysis from start to end: load, solve, judge. */
import { CallGraph } from '../graph/call-graph.js';
import type { LinkedModule } from '../graph/linked.js';
import type { Solution } from '../graph/solution/solution.js';
import type { Scope } from '../model/host.js';
import type { Report, Stats } from '../model/report.js';
import type { Settings } from '../model/settings.js';
import { applyRules } from '../rules/all-rules.js';
import { listLimits, noticeOfLimits } from '../rules/limits.js';
import { Verdicts } from '../shape/verdicts.js';
import { isWrittenCall } from '../summary/ops.js';
import type { RunHooks } from './run-hooks.js';
import type { DiskCache } from './disk-cache.js';
import type { Inputs } from './inputs.js';
import { KeptSolution } from './kept-solution.js';
import { Loader } from './loader.js';
import { Policy } from './policy.js';
import { Summaries } from './summaries.js';

interface Solved {
  modules: LinkedModule[];
  entries: LinkedModule[];
  loader: Loader;
  solution: Solution;
}

function statsOf({ modules, resolvedCalls }: Solution): Stats {
  let [functions, calls] = [0, 0];
  for (const { summary } of modules) {
    functions += summary.functions.length - 1;
    for (const { ops } of summary.functions) for (let i = 0; i < ops.length; i++) if (isWrittenCall(ops[i]!)) calls++;
  }
  return { modules: modules.length, functions, calls, unresolvedCalls: calls - resolvedCalls };
}

export class Pipeline {
  private readonly summaries: Summaries;
  private readonly verdicts: Verdicts;
  private readonly policy: Policy;
  private kept: KeptSolution | undefined;
  private hasNewSolution = false;

  constructor(
    private readonly settings: Settings,
    private readonly disk: DiskCache | undefined,
    private readonly key: string,
  ) {
    this.summaries = new Summaries(disk, key);
    this.verdicts = new Verdicts(() => disk?.read(`${key} verdicts`)?.toString());
    this.policy = new Policy(settings);
  }

  /** Writes to disk what the last run learnt. */
  save(): void {
    this.summaries.save();
    if (this.kept && this.hasNewSolution) this.disk?.write(this.keyOfSolution, this.kept.toBytes());
    if (this.verdicts.hasNew) this.disk?.write(`${this.key} verdicts`, Buffer.from(this.verdicts.serialise()));
  }

  private get withDeferred(): boolean {
    return this.settings.rules['deferred-recursion'] !== 'off';
  }

  private get keyOfSolution(): string {
    return `${this.key} solution ${this.settings.dependencies} ${this.withDeferred}`;
  }

  private storedSolution(): KeptSolution | undefined {
    const bytes = this.disk?.read(this.keyOfSolution);
    return bytes && KeptSolution.fromBytes(bytes);
  }

  private async solve(scope: Scope, newLoader: () => Loader): Promise<Solved> {
    let loader = newLoader();
    let own = await loader.loadOwn(scope);
    this.kept ??= this.storedSolution();
    if (this.kept?.fitsOwnCode(loader, this.summaries)) {
      const solution = await this.kept.movedTo(loader, this.summaries);
      if (solution) return { ...own, loader, solution };
      own = await (loader = newLoader()).loadOwn(scope);
    }
    // Let go first, so that two are not in memory at once.
    this.kept = undefined;
    const [solution, kept] = await KeptSolution.solve(own.modules, loader, this.withDeferred);
    [this.kept, this.hasNewSolution] = [kept, true];
    return { ...own, loader, solution };
  }

  async run(scope: Scope, inputs: Inputs, { onProgress, onSolved, onCycles }: RunHooks = {}): Promise<Report> {
    const { settings, policy, summaries, verdicts } = this;
    const { modules, entries, loader, solution } = await this.solve(
      scope,
      () => new Loader(inputs, summaries, policy, settings, onProgress),
    );
    onSolved?.();
    const { sources, unchecked, notices } = loader;
    const subject = {
      graph: new CallGraph(solution),
      modules,
      entries,
      sources,
      settings,
      verdicts,
      isWhole: scope.isWhole === true,
    };
    const judged = applyRules(subject, unchecked, onCycles);
    const limits = listLimits(subject);
    summaries.endRun();
    verdicts.endRun();
    return {
      version: 1,
      ...judged,
      notices: [...notices.values(), ...judged.notices, ...noticeOfLimits(limits)].sort((a, b) =>
        a.message < b.message ? -1 : 1,
      ),
      ...(limits.length > 0 && { limits }),
      stats: statsOf(solution),
    };
  }
}
