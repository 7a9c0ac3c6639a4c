/** Runs a script in a Node of its own, with the probes in place. */
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { FOLDER_VARIABLE, PLAN_FILE, RESULT_FILE, type Plan, type Result } from './protocol.js';

/** Twice Node's own, since a probe makes a frame larger. */
const STACK_KIBIBYTES = 1968;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface Outcome {
  /** As a shell gives it: 128 and the number of a signal that ended the program. */
  status: number;
  result: Result | undefined;
}

function runNode(words: string[], folder: string): Promise<number> {
  const preload = createRequire(import.meta.url).resolve('#trace-preload');
  const child = spawn(process.execPath, [`--stack-size=${STACK_KIBIBYTES}`, '--require', preload, '--', ...words], {
    stdio: 'inherit',
    env: { ...process.env, [FOLDER_VARIABLE]: folder },
  });
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl-C to the program too.
    if (signal !== 'SIGINT' || !isatty(0)) child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  return new Promise<number>((resolve, reject) => {
    child.on('error', reject).on('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal!]));
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, forward)));
}

export async function launch(plan: Plan, script: string, scriptArguments: string[]): Promise<Outcome> {
  const folder = mkdtempSync(join(tmpdir(), 'no-recursion-trace-'));
  try {
    writeFileSync(join(folder, PLAN_FILE), JSON.stringify(plan));
    const status = await runNode([script, ...scriptArguments], folder);
    const file = join(folder, RESULT_FILE);
    return { status, result: existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Result) : undefined };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
