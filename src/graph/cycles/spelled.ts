/** A summary leaves out most strings, so whether a module declares `{ name: 'copy' }` is read from its text on each check. */
import type { Edge } from './edges.js';

export function lacksItsName({ soughtNames, callee: { module } }: Edge): boolean {
  const isDeclared = (name: string): boolean =>
    module.code
      .split(name)
      .slice(0, -1)
      .some((before) => /(:|[^=!]=)\s*['"`]$/.test(before.slice(-12)));
  return soughtNames !== undefined && !soughtNames.some(isDeclared);
}
