import type { Place } from '../model/report.js';

export interface Remark {
  /** In the file as it was given. */
  place: Place;
  message: string;
}

/** What a rewrite of one file did, and what it left alone and why. */
export interface Rewritten {
  text: string;
  applied: Remark[];
  skipped: Remark[];
}

/** Why a rewrite is not made, as a clause: `it reads \`arguments\``. */
export class Refusal extends Error {}

/** Undefined where `action` goes through. */
export function refusalOf(action: () => void): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}
