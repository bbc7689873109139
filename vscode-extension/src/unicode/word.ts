// Finds the backslash and the word before a cursor, and tells what else they could be there.
//
// Strings and comments end with their line, so each line can be read alone.

export interface Word {
  /** What follows the backslash. */
  name: string;
  place: "string" | "comment" | "lambda" | "no-lambda";
}

/** Only what a string, a comment or an operand needs; any other character is a token of its own. */
const tokenPattern = /--.*|"(?:[^"\\]|\\.?)*"?|`[^`]*`?|#?(?:(?![λ·])[\p{XID_Continue}'₀-₉])+|\S/gsu;
const beforeExpression = /^(?:if|then|else|in|match|use|where|decreasing|#.*)$/u;
const operand = /^(?![λ·])[\p{XID_Continue}'"`)\]}?]/u;
const patternStart = /^(?:[\p{XID_Continue}'"`([{]|$)/u;

/** `lineAt` gives the text of a line of the document. */
export function wordBefore(line: number, character: number, lineAt: (line: number) => string): Word | undefined {
  const text = lineAt(line).slice(0, character);
  const backslash = text.lastIndexOf("\\");
  const name = text.slice(backslash + 1);
  if (backslash < 0 || /\s/.test(name)) {
    return undefined;
  }
  const tokens = tokensOf(text.slice(0, backslash + 1));
  const holder = tokens.pop() ?? "";
  if (holder.startsWith('"')) {
    // In `"\\to` the second backslash is itself escaped.
    return holder.replaceAll("\\\\", "").endsWith("\\") ? { name, place: "string" } : undefined;
  }
  if (holder !== "\\") {
    return { name, place: holder.startsWith("`") ? "string" : "comment" };
  }
  let previous = tokens.at(-1);
  for (let above = line - 1; previous === undefined && above >= 0; above--) {
    previous = tokensOf(lineAt(above)).findLast((token) => !token.startsWith("--"));
  }
  const afterOperand = previous !== undefined && operand.test(previous) && !beforeExpression.test(previous);
  return { name, place: afterOperand || !patternStart.test(name) ? "no-lambda" : "lambda" };
}

function tokensOf(line: string): string[] {
  return line.match(tokenPattern) ?? [];
}
