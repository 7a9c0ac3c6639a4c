// Opens and closes a cycle in a generated app, with Vite's dev server running.
import { execFileSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';
import noRecursion from '../../dist/vite.js';

const MODULES = 1000;
const EDITED = MODULES - 1;
const PARENT = (EDITED - 1) >> 1;
const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

const SHARED = `export const each = (items, visit) => { for (const item of items) visit(item); };
export class Widget {
  constructor(items) { this.items = items; }
  show() { return '<p>' + this.label() + '</p>'; }
}
`;

/** The modules form a binary tree. Each uses a shared helper and extends a shared class. */
function moduleText(index, callsParent = false) {
  const callees = [2 * index + 1, 2 * index + 2, callsParent ? PARENT : MODULES].filter((one) => one < MODULES);
  return `import { each, Widget } from './shared.js';
${callees.map((one) => `import { render${one} } from './m${one}.js';`).join('\n')}
class Panel extends Widget {
  total() { let sum = 0; each(this.items, (item) => { sum += item.size; }); return sum; }
  names() { return this.items.filter((item) => item.open).map((item) => item.name); }
  label() { return this.names().join(', ') + ': ' + this.total(); }
}
export function render${index}(items) {
  if (items.length === 0) return '';
  return [new Panel(items).show(), ${callees.map((one) => `render${one}(items.slice(1))`).join(', ')}].join('');
}
import.meta.hot?.accept();
`;
}

function generateApp() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'dev-edit-')));
  mkdirSync(join(root, 'node_modules'));
  writeFileSync(join(root, 'index.html'), '<script type="module" src="/m0.js"></script>');
  writeFileSync(join(root, 'shared.js'), SHARED);
  for (let index = 0; index < MODULES; index++) writeFileSync(join(root, `m${index}.js`), moduleText(index));
  return root;
}

/** Times count from the watcher's word of the change. The overlay's message leaves just before `onReport` is called. */
async function edit(root, rounds, isChecked) {
  const events = new EventEmitter();
  const onReport = ({ findings }) => events.emit(findings.length > 0 ? 'cycle' : 'clean', performance.now());
  const plugins = isChecked ? [noRecursion({ onReport })] : [];
  const firstReport = isChecked && once(events, 'clean');
  const server = await createServer({ root, plugins, configFile: false, logLevel: 'silent', server: { port: 0 } });
  const send = server.ws.send;
  server.ws.send = (payload) => {
    if (payload.type === 'update') events.emit('update', performance.now());
    send(payload);
  };
  server.watcher.prependListener('change', () => events.emit('change', performance.now()));
  await server.listen();
  for (let index = 0; index < MODULES; index++) await server.environments.client.transformRequest(`/m${index}.js`);
  await firstReport;

  const times = { update: [], verdict: [] };
  for (let count = 1; count <= 2 * rounds; count++) {
    await pause(500);
    const closesCycle = count % 2 === 1;
    const awaited = ['change', 'update', ...(isChecked ? [closesCycle ? 'cycle' : 'clean'] : [])];
    const stamps = Promise.all(awaited.map((name) => once(events, name)));
    writeFileSync(join(root, `m${EDITED}.js`), moduleText(EDITED, closesCycle));
    const [changed, updated, judged] = (await stamps).flat();
    times.update.push(updated - changed);
    times.verdict.push(judged - changed);
    await server.environments.client.transformRequest(`/m${EDITED}.js`);
  }
  await server.close();
  return times;
}

export async function timeDevEdits(rounds) {
  const root = generateApp();
  try {
    const cold = Array.from({ length: rounds }, () => {
      const start = performance.now();
      execFileSync(process.execPath, [CLI, 'm0.js', '--no-cache'], { cwd: root, stdio: 'pipe' });
      return performance.now() - start;
    });
    const plain = await edit(root, rounds, false);
    return { cold, plainUpdate: plain.update, ...(await edit(root, rounds, true)) };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
