import { createRequire } from 'node:module';
import type { ParserOptions, ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';
import type { Language } from '../model/host.js';
import type { ParseFailure } from './summary.js';

const SYNTAX: Record<Language, ParserPlugin[]> = { js: ['jsx'], ts: ['typescript'], tsx: ['typescript', 'jsx'] };
const PROPOSALS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deprecatedImportAssert',
  'deferredImportEvaluation',
  'sourcePhaseImports',
  'exportDefaultFrom',
];

let babel: typeof import('@babel/parser') | undefined;

/** The commonest dialect comes first, so that most files are parsed once. */
function dialectsOf(language: Language): ParserOptions[] {
  const syntax = SYNTAX[language];
  const dialects: ParserOptions[] = [
    { sourceType: 'module', plugins: language === 'js' ? [] : syntax },
    { sourceType: 'module', plugins: [...syntax, ...PROPOSALS, 'decorators'] },
    { sourceType: 'module', plugins: [...syntax, ...PROPOSALS, 'decorators-legacy'] },
    { sourceType: 'script', plugins: syntax },
  ];
  if (language === 'js') dialects.push({ sourceType: 'module', plugins: ['jsx', 'flow'] });
  return dialects;
}

function describe(error: unknown): ParseFailure {
  if (error instanceof RangeError) {
    return { failure: 'it is nested more deeply than the limit of the parser’s stack', offset: 0 };
  }
  const { message, pos } = error as Error & { pos?: number };
  return { failure: `it does not parse: ${message.replace(/\.? \(\d+:\d+\)$/, '')}`, offset: pos ?? 0 };
}

/** Where no dialect fits, the failure is that of the one that got furthest. */
export function parseModule(code: string, language: Language): File | ParseFailure {
  // A run that is answered from the cache never loads the parser.
  babel ??= createRequire(import.meta.url)('@babel/parser') as typeof import('@babel/parser');
  let furthest: ParseFailure | undefined;
  for (const dialect of dialectsOf(language)) {
    try {
      return babel.parse(code, {
        ...dialect,
        attachComment: false,
        allowReturnOutsideFunction: true,
        allowUndeclaredExports: true,
        allowNewTargetOutsideFunction: true,
      });
    } catch (error) {
      const failure = describe(error);
      if (error instanceof RangeError) return failure;
      if (!furthest || failure.offset > furthest.offset) furthest = failure;
    }
  }
  return furthest!;
}
