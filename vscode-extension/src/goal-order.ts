// Picks the goal after or before a selection, going round at the ends of the file.

import type { OpenGoal, Position, Range } from "./protocol";

export type Direction = "next" | "previous";

function compare(one: Position, other: Position): number {
  return one.line - other.line || one.character - other.character;
}

/** `goals` are in the file's order. A goal that is selected is passed over, and one that a bare cursor touches is not. */
export function goalFrom(selection: Range, direction: Direction, goals: OpenGoal[]): OpenGoal | undefined {
  return direction === "next"
    ? (goals.find(({ range }) => compare(range.start, selection.end) >= 0) ?? goals[0])
    : (goals.findLast(({ range }) => compare(range.end, selection.start) <= 0) ?? goals.at(-1));
}
