// Follows a place in a document through edits.

/** One part of an edit. All parts of one edit count their offsets in the text before it. */
export interface Change {
  rangeOffset: number;
  rangeLength: number;
  text: string;
}

/** Where the character at `offset` is after an edit. If it was replaced, that is the start of what replaced it. */
export function offsetAfter(offset: number, changes: readonly Change[]): number {
  let moved = offset;
  for (const { rangeOffset, rangeLength, text } of changes) {
    if (rangeOffset + rangeLength <= offset) {
      moved += text.length - rangeLength;
    } else if (rangeOffset < offset) {
      moved -= offset - rangeOffset;
    }
  }
  return moved;
}

/** Where the text that `change` put in starts, after the edit that it is part of. */
export function startAfter(change: Change, changes: readonly Change[]): number {
  const earlier = changes.filter(({ rangeOffset }) => rangeOffset < change.rangeOffset);
  return offsetAfter(change.rangeOffset, earlier);
}
