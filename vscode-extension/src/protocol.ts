// The requests that the server adds to the Language Server Protocol. Types only, so the panels' scripts share them.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** What is known at a term. `goal` is `?` or `?name` if the term is an open goal. */
export interface Goal {
  range: Range;
  goal: string | null;
  expected: string | null;
  variables: { name: string; type: string; value: string | null }[];
  facts: string[];
}

export interface OpenGoal {
  range: Range;
  name: string;
  expected: string | null;
}

export interface TypeNode {
  name: string;
  module: string;
  location: { uri: string; range: Range };
  fields: string[];
}

export interface TypeEdge {
  subtype: number;
  supertype: number;
  added: string[];
  narrowed: string[];
  equal: boolean;
}

export interface TypeGraph {
  center: number;
  nodes: TypeNode[];
  edges: TypeEdge[];
  truncated: boolean;
}

/** The answer to each request `tenon/...`, by the name that also announces it in the server's capabilities. */
export interface Answers {
  goal: Goal | null;
  goals: OpenGoal[];
  typeGraph: TypeGraph | null;
}
