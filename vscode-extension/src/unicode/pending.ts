// The replacements that are due but not yet made.
//
// VS Code refuses an edit if a key was pressed since the text that it was made for, so a replacement may have to wait.

import { type Change, offsetAfter } from "../offsets";

export interface Replacement {
  offset: number;
  length: number;
  symbol: string;
}

/** Moves replacements along with an edit, and drops those whose text it changed. */
export function following(replacements: readonly Replacement[], changes: readonly Change[]): Replacement[] {
  const untouched = ({ offset, length }: Replacement): boolean =>
    changes.every(
      ({ rangeOffset, rangeLength }) => rangeOffset + rangeLength <= offset || rangeOffset >= offset + length,
    );
  return replacements.filter(untouched).map((each) => ({ ...each, offset: offsetAfter(each.offset, changes) }));
}

/** Tab and a space may both ask for one replacement, and an edit may not hold it twice. */
export function joined(replacements: readonly Replacement[], more: readonly Replacement[]): Replacement[] {
  return [...new Map([...replacements, ...more].map((each) => [each.offset, each])).values()];
}
