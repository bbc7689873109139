// The built-in abbreviations. Each symbol is one that Tenon reads: a token, an operator, or part of a name.

/** Each entry is a symbol and its abbreviations, the one to recommend first. */
const written = {
  tokens:
    "→ to -> r rightarrow imp, ⇒ => Rightarrow implies, ← <- l gets leftarrow, ⊑ <: sqsubseteq subtype, × times x **",
  arrows: `↔ iff <-> leftrightarrow, ⇔ <=> Leftrightarrow, ↦ mapsto |->, ↑ up uparrow, ↓ down downarrow,
    ↠ ->> onto, ↣ >-> into, ⟶ hom longrightarrow, ⟵ longleftarrow, ⟷ longleftrightarrow, ⟹ ==> Longrightarrow,
    ⟸ <== Longleftarrow, ⟺ <==> Longleftrightarrow, ⟼ longmapsto, ⟿ leadsto ~>, ↛ nrightarrow, ⊸ multimap -o`,
  logic: `∧ and wedge, ∨ or vee, ¬ not neg, ∀ forall all, ∃ exists ex, ∄ nexists, ⊤ top, ⊥ bot, ⊢ vdash |-,
    ⊣ dashv -|, ⊨ models |=, ⊩ Vdash, ⊻ xor, ⊼ nand, ⊽ nor, ⋀ bigwedge, ⋁ bigvee, ∴ therefore, ∎ qed`,
  relations: `≤ le <= leq, ≥ ge >= geq, ≠ ne != neq, ≈ approx ~~, ≡ equiv ==, ≅ cong ~= iso, ≃ simeq ~-, ∼ sim ~,
    ≺ prec, ≻ succ, ≼ preceq, ≽ succeq, ≪ ll <<, ≫ gg >>, ≮ nless, ≯ ngtr, ≰ nle, ≱ nge, ≢ nequiv, ≉ napprox,
    ≇ ncong, ≁ nsim, ≲ lesssim, ≳ gtrsim, ≐ doteq, ≜ triangleq, ≟ ?=, ≍ asymp, ∝ propto, ∣ mid divides, ∤ nmid,
    ∥ parallel, ⊏ sqsubset, ⊐ sqsupset, ⊒ sqsupseteq :>, ⊲ lhd, ⊳ rhd, ⊴ unlhd, ⊵ unrhd, ⋈ bowtie`,
  sets: `∈ in mem, ∉ notin, ∋ ni, ⊆ subseteq sub, ⊇ supseteq sup, ⊂ subset, ⊃ supset, ⊈ nsubseteq, ⊊ subsetneq,
    ∪ cup union, ∩ cap inter, ⊎ uplus, ∖ setminus, ∅ empty emptyset, ⋃ bigcup, ⋂ bigcap, ∁ complement`,
  operators: `· cdot ., ∘ circ o comp, ∙ bullet, ⋆ star, ∗ ast, ⋄ diamond, ÷ div, ± pm +-, ∓ mp, ∸ monus, ∔ dotplus,
    ⊕ oplus o+, ⊖ ominus o-, ⊗ otimes ox, ⊘ oslash, ⊙ odot o., ⊚ ocirc, ⊛ oast, ⊞ boxplus, ⊟ boxminus, ⊠ boxtimes,
    ⊡ boxdot, ⊔ sqcup join, ⊓ sqcap meet, ⨆ bigsqcup, ⨅ bigsqcap, ⋉ ltimes, ⋊ rtimes, ≀ wr, ∷ ::, ⧺ ++, ⨾ seq,
    ◁ <|, ▷ |>, ∑ sum, ∏ prod, ∐ coprod, ∫ int, ∂ partial, ∇ nabla, √ sqrt, ∞ infty, ♯ sharp`,
  greek: `α alpha a, β beta b, γ gamma g, δ delta d, ε epsilon eps e, ζ zeta, η eta, θ theta, ι iota, κ kappa,
    λ lambda lam fun, μ mu m, ν nu, ξ xi, ο omicron, π pi p, ρ rho, σ sigma s, ς varsigma, τ tau, υ upsilon, φ phi,
    ϕ varphi, χ chi, ψ psi, ω omega, Γ Gamma G, Δ Delta D, Θ Theta, Λ Lambda L, Ξ Xi, Π Pi P, Σ Sigma S, Υ Upsilon,
    Φ Phi, Ψ Psi, Ω Omega`,
  letters: "ℕ N nat, ℤ Z, ℚ Q, ℝ R, ℂ C, 𝔹 B, ℓ ell, ℵ aleph, ℘ wp, ᵒᵖ op",
};

/** Each family is a prefix, the plain characters that may follow it, and their symbols in the same order. */
const families = [
  ["_", "0123456789aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"],
  ["^", "abcdefghijklmnoprstuvwxyz", "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"],
  ["bb", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ"],
  ["cal", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵"],
] as const;

type Entry = [name: string, symbol: string];

export const builtIn: readonly Entry[] = [
  ...Object.values(written)
    .flatMap((group) => group.split(/,\s+/))
    .flatMap((entry) => {
      const [symbol = "", ...names] = entry.split(" ");
      return names.map((name): Entry => [name, symbol]);
    }),
  ...families.flatMap(([prefix, plain, symbols]) =>
    Array.from(symbols, (symbol, index): Entry => [prefix + plain.charAt(index), symbol]),
  ),
];
