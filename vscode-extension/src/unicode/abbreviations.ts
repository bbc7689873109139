// The abbreviations in force, and when one is replaced.
//
// A backslash also starts a lambda and an escape, and after `\to ` nothing tells which was meant. So text is replaced
// unasked only where the grammar allows neither, and everywhere else it takes Tab.

import { builtIn } from "./table";
import type { Word } from "./word";

export class Abbreviations {
  private readonly symbols = new Map(builtIn);

  /** `custom` is the user's setting, from name to text. `null` takes a built-in name away. */
  constructor(custom: unknown) {
    for (const [name, symbol] of Object.entries(typeof custom === "object" ? (custom ?? {}) : {})) {
      if (symbol === null) {
        this.symbols.delete(name);
      } else if (typeof symbol === "string" && symbol !== "" && /^[^\s\\]+$/.test(name)) {
        this.symbols.set(name, symbol);
      }
    }
  }

  /** What Tab makes of `word`. */
  onRequest({ name, place }: Word): string | undefined {
    return place === "string" && /^[ntr]$/.test(name) ? undefined : this.symbols.get(name);
  }

  /** What `word` becomes when `typed` is put in after it. */
  onTyping(word: Word, typed: string): string | undefined {
    // One key gives one character, a pair of brackets or quotes, or a new line with its indentation.
    const ends = /^(?:[^\p{XID_Continue}']|\(\)|\[\]|\{\}|""|``|\s+)$/u.test(typed);
    // `map \x => ...` lacks its parentheses, but it is a common slip and should get the checker's message.
    const unmistakable = word.place === "no-lambda" && !/^\p{L}$/u.test(word.name);
    return ends && unmistakable && this.startingWith(word.name + typed.charAt(0)).length === 0
      ? this.symbols.get(word.name)
      : undefined;
  }

  /** The entries to list while `word` is typed. A lambda with a short variable and an escape bring up none. */
  suggestions({ name, place }: Word): [name: string, symbol: string][] {
    const quiet = place === "string" || (place !== "no-lambda" && name.length < 2);
    return quiet ? [] : this.startingWith(name);
  }

  namesOf(symbol: string): string[] {
    return [...this.symbols].filter((entry) => entry[1] === symbol).map(([name]) => name);
  }

  private startingWith(prefix: string): [name: string, symbol: string][] {
    return [...this.symbols].filter(([name]) => name.startsWith(prefix));
  }
}
