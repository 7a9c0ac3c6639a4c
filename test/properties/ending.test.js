// The solver has no budget for the whole program, so it must run out of contexts by itself.
import { expect, onTestFinished, test } from 'vitest';
import { ContextTable } from '../../src/graph/flow/context-table.ts';
import { createProject, writeFiles } from '../support/project.js';
import { analyse } from './analyse.js';
import { seeds } from './run-programs.js';
import { generateTangle } from './tangled-programs.js';

const MOST_CONTEXTS = 10_000;
const PROGRAMS = 25;

/** A solve without end could not be timed out, as it never yields. */
function stopAtTooManyContexts() {
  const { create } = ContextTable.prototype;
  ContextTable.prototype.create = function (...args) {
    if (this.all.length > MOST_CONTEXTS) throw new Error('too many contexts');
    return create.apply(this, args);
  };
  onTestFinished(() => void (ContextTable.prototype.create = create));
}

test.each(seeds(8))('a small program takes few contexts: seed %i', async (seed) => {
  stopAtTooManyContexts();
  const root = createProject({});
  for (let at = 0; at < PROGRAMS; at++) {
    const code = generateTangle(seed * PROGRAMS + at);
    writeFiles(root, { 'main.js': code });
    await expect(analyse(root, { entries: ['main.js'] }), code).resolves.toMatchObject({ stats: { modules: 1 } });
  }
});
