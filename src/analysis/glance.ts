/**
 * The errors that a whole check is likely to find after an edit, from a look at the edited modules and their nearest
 * imports. Its cost does not grow with the program.
 */
import type { Host, ReadResult, Resolution } from '../model/host.js';
import type { Finding, Report, RuleName } from '../model/report.js';
import { comparePlaces } from '../rules/subject.js';
import type { Policy } from './policy.js';

const NEAREST_MODULES = 24;

/** These findings come of what is out of sight, and a glance leaves nearly everything so. */
const NEEDS_THE_WHOLE: ReadonlySet<RuleName> = new Set(['possible-recursion', 'unused-annotation']);

type Texts = ReadonlyMap<string, Promise<ReadResult>>;

/** A finished check, and what it read. */
export interface Past {
  report: Report;
  texts: Texts;
}

/** To this host, all but the first few of the user's modules that are asked for are external. */
function nearestTo(edited: string[], host: Host, policy: Policy, texts?: Texts): Host {
  const near = new Set(edited);
  return {
    read: (id) => texts?.get(id) ?? host.read(id),
    async resolve(specifier, importer, kind): Promise<Resolution> {
      const found = await host.resolve(specifier, importer, kind);
      if (!('id' in found)) return found;
      if (near.size < NEAREST_MODULES && !policy.isDependency(found.id)) near.add(found.id);
      return near.has(found.id) ? found : { external: true };
    },
  };
}

const placesOf = (errors: Finding[]): string =>
  JSON.stringify(errors.map(({ rule, file, line, column }) => [rule, file, line, column]));

/** Undefined where a glance would not be much quicker than a whole check, or cannot be trusted. */
export async function glance(
  edited: string[],
  past: Past,
  host: Host,
  policy: Policy,
  check: (modules: string[], host: Host) => Promise<Report>,
): Promise<Finding[] | undefined> {
  if (edited.length > NEAREST_MODULES / 2 || past.report.stats.modules < NEAREST_MODULES * 3) return undefined;
  const files = new Set(edited.map((id) => policy.fileOf(id)));
  const isTouched = (finding: Finding): boolean =>
    [finding, ...finding.functions, ...finding.path, ...(finding.notes ?? [])].some(({ file }) => files.has(file));
  const errorsOf = ({ findings }: Report): Finding[] => findings.filter(({ severity }) => severity === 'error');
  const seenWith = async (texts?: Texts): Promise<Finding[]> =>
    errorsOf(await check(edited, nearestTo(edited, host, policy, texts))).filter(
      (error) => isTouched(error) && !NEEDS_THE_WHOLE.has(error.rule),
    );

  const known = errorsOf(past.report);
  const [touched, before] = [known.filter(isTouched), await seenWith(past.texts)];
  // It is trusted for these modules only if, before the edit, it would have agreed with the whole check.
  if (placesOf(before) !== placesOf(touched)) return undefined;
  // The whole check may know better whether a cycle ends, so an error that stays keeps that verdict.
  const asKnown = (error: Finding): Finding => {
    const same = touched[before.findIndex(({ file, message }) => file === error.file && message === error.message)];
    if (!same || same.termination === error.termination) return error;
    return { ...error, message: same.message, help: same.help, termination: same.termination };
  };
  return [...known.filter((error) => !isTouched(error)), ...(await seenWith()).map(asKnown)].sort(comparePlaces);
}
