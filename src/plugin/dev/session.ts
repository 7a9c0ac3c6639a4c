import { basename, normalize } from 'node:path';
import type { DevEnvironment, ViteDevServer } from 'vite';
import { kindOf } from '../../files/kinds.js';
import { isInNodeModules } from '../../files/paths.js';
import type { Finding, Report } from '../../model/report.js';
import { CONFIG_FILE } from '../../options/config-file.js';
import { UsageError } from '../../options/usage-error.js';
import { isPage, stampOf } from '../file-cache.js';
import { isError, messagesOf } from '../messages.js';
import { PLUGIN_NAME, type Project } from '../project.js';
import { EnvironmentCheck } from './environment-check.js';
import { Overlay } from './overlay.js';

/** Long enough to gather the files of one "save all", or the requests of one import. */
const GATHER_MS = 5;
/** Vite's watcher drops a change that comes within 50 ms of another to the same file. */
const SECOND_LOOK_MS = 70;
const STEERS_RESOLUTION = /^(?:package|[jt]sconfig(?:\..*)?)\.json$/;

/** Code that the client and the server share is reported once. */
const distinct = (findings: Finding[]): Finding[] => [
  ...new Map(findings.map((one) => [JSON.stringify(one), one])).values(),
];

/** Checks a running dev server whenever something changes, and tells the terminal and the browser. */
export class DevSession {
  readonly #server: ViteDevServer;
  readonly #project: Project;
  readonly #overlay: Overlay;
  readonly #checks = new Map<string, EnvironmentCheck>();
  readonly #watched = new Set<string>();
  #printed = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #state: 'new' | 'idle' | 'running' | 'closed' = 'new';
  #configChanged = false;
  #hasUnseenEdit = false;

  constructor(server: ViteDevServer, project: Project) {
    this.#server = server;
    this.#project = project;
    this.#overlay = new Overlay(server);
    for (const [name, environment] of Object.entries<DevEnvironment>(server.environments)) {
      this.#checks.set(name, new EnvironmentCheck(environment));
    }
    for (const event of ['add', 'change', 'unlink']) {
      server.watcher.on(event, (file: string) => this.#onFileEvent(normalize(file), event !== 'change'));
    }
  }

  start(): void {
    if (this.#state === 'new') this.#state = 'idle';
    this.#schedule();
  }

  noteServed(environment: string, id: string): void {
    if (isInNodeModules(id)) return;
    this.#checks.get(environment)?.noteServed(id);
    this.start();
  }

  notePage(file: string): void {
    this.#checks.get('client')?.roots.addPage(file);
    this.start();
  }

  async close(): Promise<void> {
    this.#state = 'closed';
    clearTimeout(this.#timer);
    await Promise.all([...this.#checks.values()].map((check) => check.close()));
  }

  #onFileEvent(file: string, cameOrWent: boolean): void {
    if (!this.#noteChange(file, cameOrWent)) return;
    const stamp = stampOf(file);
    setTimeout(() => stampOf(file) !== stamp && this.#noteChange(file, false), SECOND_LOOK_MS).unref();
  }

  #noteChange(file: string, cameOrWent: boolean): boolean {
    const isConfig = basename(file) === CONFIG_FILE;
    const holdsCode = kindOf(file) !== 'inert' || isPage(file);
    const movesImports = isConfig || STEERS_RESOLUTION.test(basename(file)) || (cameOrWent && holdsCode);
    const affected = [...this.#checks.values()].filter((check) => movesImports || check.restsOn(file));
    if (affected.length === 0) return false;
    for (const check of affected) check.invalidate(file, movesImports);
    this.#hasUnseenEdit = true;
    this.#configChanged ||= isConfig;
    this.#overlay.hold();
    this.#schedule();
    return true;
  }

  #schedule(): void {
    if (this.#state !== 'idle' || this.#timer) return;
    this.#timer = setTimeout(() => void this.#run(), GATHER_MS).unref();
  }

  async #run(): Promise<void> {
    this.#timer = undefined;
    this.#state = 'running';
    const checks = [...this.#checks.values()];
    const fresh = new Map<EnvironmentCheck, Report>();
    const nextDue = (): EnvironmentCheck | undefined =>
      this.#state === 'running' ? checks.find((check) => check.isDue()) : undefined;
    // A report that an edit has overtaken is never shown.
    for (let check = nextDue(); check; check = nextDue()) {
      try {
        if (this.#hasUnseenEdit) await this.#glance(checks);
        if (this.#state !== 'running') return;
        this.#reconfigure();
        const report = await check.run(this.#project.settings);
        if (report) fresh.set(check, report);
      } catch (error) {
        this.#complain(error);
      }
    }
    if (this.#state !== 'running') return;
    this.#state = 'idle';
    this.#publish(checks, fresh.size > 0);
    if (fresh.size > 0) this.#watchOutsideRoot(checks);
    for (const report of fresh.values()) await this.#tell(report).catch((error: unknown) => this.#complain(error));
  }

  /** In a large app, the overlay need not wait for the whole check, which then confirms or corrects it. */
  async #glance(checks: EnvironmentCheck[]): Promise<void> {
    this.#hasUnseenEdit = false;
    const { root, overlay } = this.#project.settings;
    if (!overlay) return;
    const errors: Finding[] = [];
    for (const check of checks) {
      const likely = await check.likelyErrors();
      if (!likely || this.#hasUnseenEdit) return;
      errors.push(...likely);
    }
    this.#overlay.show(distinct(errors), root);
  }

  async #tell(report: Report): Promise<void> {
    await this.#project.options.onReport?.(report);
  }

  /** A config file in the middle of an edit leaves the last good settings in force. */
  #reconfigure(): void {
    if (!this.#configChanged) return;
    this.#configChanged = false;
    this.#project.configure();
  }

  #complain(error: unknown): void {
    const text = error instanceof UsageError ? error.message : `the check failed: ${(error as Error).stack}`;
    this.#server.config.logger.error(`[${PLUGIN_NAME}] ${text}`, { timestamp: true });
  }

  #publish(checks: EnvironmentCheck[], hasNews: boolean): void {
    const { root, overlay } = this.#project.settings;
    const reports = checks.flatMap((check) => check.report ?? []);
    const merged = {
      findings: distinct(reports.flatMap((report) => report.findings)),
      notices: reports.flatMap((report) => report.notices),
    };
    this.#overlay.show(overlay ? merged.findings.filter(isError) : [], root);
    if (!hasNews) return;

    const { logger } = this.#server.config;
    const { errors, warnings, notices } = messagesOf(merged, root);
    const printed = new Set<string>();
    const channels = [
      ['info', notices],
      ['warn', warnings],
      ['error', errors],
    ] as const;
    for (const [level, messages] of channels) {
      for (const message of messages) {
        const isNew = !this.#printed.has(message) && !printed.has(message);
        if (isNew) logger[level](`[${PLUGIN_NAME}] ${message}\n`, { timestamp: true });
        printed.add(message);
      }
    }
    this.#printed = printed;
  }

  /** Outside its root, Vite watches only what it has served. */
  #watchOutsideRoot(checks: EnvironmentCheck[]): void {
    const files = [this.#project.configFile, ...checks.flatMap((check) => [...check.files])];
    const unwatched = files.filter((file) => !this.#watched.has(file));
    for (const file of unwatched) this.#watched.add(file);
    const inside = normalize(`${this.#server.config.root}/`);
    const outside = unwatched.filter((file) => !file.startsWith(inside));
    if (outside.length > 0) this.#server.watcher.add(outside);
  }
}
