// Unicode input, key by key.

import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Abbreviations } from "../src/unicode/abbreviations.ts";
import { following, joined } from "../src/unicode/pending.ts";
import { builtIn } from "../src/unicode/table.ts";
import { wordBefore } from "../src/unicode/word.ts";

const raw = String.raw;
const standard = new Abbreviations({});

function wordAtEnd(text) {
  const lines = text.split("\n");
  return wordBefore(lines.length - 1, lines.at(-1).length, (line) => lines[line]);
}

/** The text after typing `keys`, in which `⇥` is Tab. */
function type(keys, abbreviations = standard) {
  let text = "";
  for (const key of keys) {
    const word = wordAtEnd(text);
    const symbol = word && (key === "⇥" ? abbreviations.onRequest(word) : abbreviations.onTyping(word, key));
    text = symbol === undefined ? text : text.slice(0, -word.name.length - 1) + symbol;
    text += key === "⇥" && symbol !== undefined ? "" : key;
  }
  return text;
}

describe("the table of abbreviations", () => {
  it("has each name once, and none with a space or a backslash", () => {
    const names = builtIn.map(([name]) => name);
    assert.deepEqual(
      names.filter((name, index) => names.indexOf(name) !== index || !/^[^\s\\]+$/.test(name)),
      [],
    );
  });

  it("has only symbols that Tenon reads, in normal form", () => {
    const readable = (symbol) => /^(?:[\p{Sm}\p{XID_Continue}₀-₉]|⇒)+$/u.test(symbol) && symbol === symbol.normalize();
    assert.deepEqual(
      builtIn.filter(([, symbol]) => !readable(symbol)),
      [],
    );
  });

  it("has every symbol that the language gives a meaning or a precedence", () => {
    const lacking = [..."→⇒←⊑×λ·∨∧≈≡≅≃∼≤≥≠≺∈⊆⊕∪⊔₀₁₂₃₄₅₆₇₈₉"].filter((symbol) => standard.namesOf(symbol).length === 0);
    assert.deepEqual(lacking, []);
  });

  it("pairs each letter of a family with its own symbol", () => {
    for (const [name, symbol] of builtIn.filter(([name]) => /^(?:[_^]|bb|cal).$/.test(name))) {
      assert.equal(symbol.normalize("NFKC"), name.at(-1), name);
    }
  });
});

describe("typing", () => {
  const starts = ["", "def f = ", "map (", "{ f = ", "[g, ", "\\x => ", "A -> ", "do { x <- ", "do { x; ", "(x : "];
  const keywords = ["if ", "if a then ", "else ", "let x = 1 in ", "match ", "use ", "#check ", "#eval ", "where "];
  const lines = ["def f =\n  ", "def f = -- the first\n\n  -- the second\n  ", "def f ⇒ ", "f >>= ", "a · "];

  it("leaves every lambda as it is, whatever its variable is called", () => {
    const names = builtIn.map(([name]) => name).filter((name) => /^\w+$/.test(name));
    for (const start of [...starts, ...keywords, ...lines]) {
      for (const text of names.flatMap((name) => [`\\${name} => ${name}`, `\\${name}(a, b)=>a`])) {
        assert.equal(type(start + text), start + text);
      }
    }
  });

  it("leaves other lambdas, escapes, comments and longer words as they are", () => {
    for (const text of [
      raw`def f = \to from => \(x : A) [n] => \{ a } => \_ => \'none => x`,
      raw`map xs \x => x`,
      raw`f "a \to b\t \n \\to " x`,
      raw`f "a \" b \to " -- a lambda such as \to => to`,
      "f `a \\to b` x",
      raw`a \total b \into' c \le2 d`,
    ]) {
      assert.equal(type(text), text);
    }
  });

  it("replaces an abbreviation after an operand", () => {
    assert.equal(type(raw`def f : (n : Int) \to A \times B \to(C)`), "def f : (n : Int) → A × B →(C)");
    assert.equal(type(raw`0 \le n \and "a" \ne s' \or x\_1\_2.y \in ? `), `0 ≤ n ∧ "a" ≠ s' ∨ x₁₂.y ∈ ? `);
    assert.equal(type(`def f : A -- the domain\n  \\to\n  B`), "def f : A -- the domain\n  →\n  B");
    assert.equal(type(raw`f "--" \to 𝔸 \to within \to `), `f "--" → 𝔸 → within → `);
  });

  it("replaces one that is no pattern anywhere, and waits for a longer one", () => {
    assert.equal(type(raw`(\<=) (\<=>) (\->) (\->>) `), "(≤) (⇔) (→) (↠) ");
  });

  it("replaces on Tab wherever the word is an abbreviation", () => {
    assert.equal(type(raw`(\alpha⇥ : Set) \x⇥ \\a⇥ "\pi⇥" -- \to⇥`), raw`(α : Set) × \α "π" -- →`);
    for (const text of [raw`\total⇥`, raw`"\r⇥`, raw`"\\to⇥`, raw`\⇥`, raw`\constructor⇥`]) {
      assert.equal(type(text), text);
    }
  });

  it("takes a new line with its indentation and a closed bracket as keys, but nothing pasted", () => {
    const symbols = ["\n  ", "()", " B", ""].map((text) => standard.onTyping(wordAtEnd(raw`A \to`), text));
    assert.deepEqual(symbols, ["→", "→", undefined, undefined]);
  });

  it("lists abbreviations, but not for an escape or the start of a lambda", () => {
    const listed = (text) => standard.suggestions(wordAtEnd(text)).map(([name]) => name);
    assert.deepEqual(listed(raw`(\alp`), ["alpha"]);
    assert.equal(listed("A \\").length, builtIn.length);
    assert.deepEqual(["= \\", raw`= \x`, raw`= \acc`, raw`"\to`].flatMap(listed), []);
  });

  it("follows the user's abbreviations, and passes over those that are ill-formed", () => {
    const custom = new Abbreviations({ tensor: "⊗", to: "⟶", le: null, ge: 7, "a b": "c", ne: "" });
    assert.equal(type(raw`a \tensor b \to c \le d \ge e \ne f`, custom), raw`a ⊗ b ⟶ c \le d ≥ e ≠ f`);
    assert.deepEqual(custom.namesOf("⊗"), ["otimes", "ox", "tensor"]);
    for (const setting of [null, undefined, "text", 7]) {
      assert.equal(type(raw`A \to B`, new Abbreviations(setting)), "A → B");
    }
  });
});

describe("a replacement that waits", () => {
  const waiting = { offset: 10, length: 3, symbol: "→" };
  const after = (rangeOffset, rangeLength, text) => following([waiting], [{ rangeOffset, rangeLength, text }]);

  it("moves with what is typed before it, and stays for what is typed after it", () => {
    assert.deepEqual(after(10, 0, "ab"), [{ ...waiting, offset: 12 }]);
    assert.deepEqual(after(13, 0, "ab"), [waiting]);
  });

  it("is dropped if its text changes, and is never there twice", () => {
    assert.deepEqual([after(12, 1, ""), after(11, 0, "a"), after(10, 3, "→")], [[], [], []]);
    assert.deepEqual(joined([waiting], [{ ...waiting }]), [waiting]);
  });
});
