import type { Finding, Report } from '../model/report.js';
import { diffLine } from './frames.js';
import { hopsOf } from './marks.js';
import { printable } from './printable.js';
import { count, placeText, summaryOf } from './words.js';

const MAX_HOPS = 20;

/** Workflow commands, which GitHub Actions shows as annotations on the lines concerned. */
export function formatGithub(report: Report, pathOf: (file: string) => string): string {
  const commands = report.findings.map((finding) => {
    const properties = Object.entries({
      file: pathOf(finding.file),
      line: finding.line,
      col: finding.column,
      title: `no-recursion: ${finding.rule}`,
    }).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    const level = finding.severity === 'error' ? 'error' : 'warning';
    return `::${level} ${properties.join(',')}::${escapeData(bodyOf(finding).map(printable).join('\n'))}`;
  });
  return `${[...commands, summaryOf(report)].join('\n')}\n`;
}

function bodyOf(finding: Finding): string[] {
  const hops = hopsOf(finding);
  return [
    finding.message,
    ...hops.slice(0, MAX_HOPS).map((hop) => `${placeText(hop)}: ${hop.label}`),
    ...(hops.length > MAX_HOPS ? [`… and ${count(hops.length - MAX_HOPS, 'more call')}`] : []),
    ...(finding.notes ?? []).map((note) => `${placeText(note)}: ${note.text}`),
    ...(finding.help ?? []).map((help) => `help: ${help}`),
    ...(finding.suggestion?.lines ?? []).map(diffLine),
  ];
}

function escapeData(text: string): string {
  return printable(text.replaceAll(/[%\r\n]/g, (character) => encodeURIComponent(character)));
}

function escapeProperty(text: string): string {
  return escapeData(text).replaceAll(/[:,]/g, (character) => encodeURIComponent(character));
}
