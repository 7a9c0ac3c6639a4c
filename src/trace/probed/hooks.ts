/** Node's hook for loading a module, which serves the probed code in place of the file's. */
import type { LoadFnOutput } from 'node:module';
import { fileURLToPath } from 'node:url';
import { swap, type Plan } from '../protocol.js';

export function withProbes(plan: Plan, url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { source } = loaded;
  if (!source || !url.startsWith('file:')) return loaded;
  const path = fileURLToPath(url);
  if (!(path in plan.modules)) return loaded;
  const probed = swap(plan, path, typeof source === 'string' ? source : new TextDecoder().decode(source));
  return probed ? { ...loaded, source: probed } : loaded;
}
