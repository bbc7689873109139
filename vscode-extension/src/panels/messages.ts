// What the extension and a panel's page say to each other.
//
// A page is sent text to show. It sends back only a number, which means something only in the view that it was showing.

import type { Goal, TypeEdge, TypeNode } from "../protocol";

export interface GoalsView {
  file: string;
  here: Omit<Goal, "range"> | null;
  goals: { name: string; expected: string | null; line: number; current: boolean }[];
}

export interface HierarchyView {
  center: number;
  nodes: Omit<TypeNode, "location">[];
  edges: TypeEdge[];
  truncated: boolean;
}

export type ToPage<View> =
  /** What is showing may be out of date. */
  { kind: "waiting" } | { kind: "notice"; text: string } | { kind: "view"; view: View; revision: number };

export type FromPage = { kind: "ready" } | { kind: "choose"; index: number; revision: number };

export function readMessage(message: unknown): FromPage | undefined {
  const { kind, index, revision } = (message ?? {}) as Record<string, unknown>;
  if (kind === "ready") {
    return { kind };
  }
  return kind === "choose" && isCount(index) && isCount(revision) ? { kind, index, revision } : undefined;
}

function isCount(value: unknown): value is number {
  return typeof value === "number" && Number.isSafeInteger(value) && value >= 0;
}
