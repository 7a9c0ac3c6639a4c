import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Starts the built command, in an environment that says nothing of colour or CI. */
export function startCommand(cwd, words = [], { env, nodeFlags = [], stdout = 'pipe' } = {}) {
  const neutral = { NO_COLOR: undefined, FORCE_COLOR: undefined, GITHUB_WORKSPACE: undefined, TERM: 'xterm' };
  const child = spawn(process.execPath, [...nodeFlags, COMMAND, ...words], {
    cwd,
    env: { ...process.env, ...neutral, ...env },
    stdio: ['ignore', stdout, 'pipe'],
  });
  onTestFinished(() => void child.kill());
  return child;
}

export async function outcomeOf(child) {
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text));
  const [status] = await once(child, 'close');
  return { status, ...output };
}

export function runCommand(cwd, words, options) {
  return outcomeOf(startCommand(cwd, words, options));
}

/** The JSON report, with each finding also in `found` as `rule file:line:column`. */
export async function reportFrom(cwd, words = []) {
  const { status, stdout, stderr } = await runCommand(cwd, [...words, '--format', 'json']);
  if (status !== 0 && status !== 1) throw new Error(`The command ended with status ${status}: ${stderr}`);
  const report = JSON.parse(stdout);
  const found = report.findings.map(({ rule, file, line, column }) => `${rule} ${file}:${line}:${column}`);
  return { ...report, found, status, stderr };
}
