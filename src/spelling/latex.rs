//! LaTeX's spellings of characters, for both writing and reading.

/// Opens the comment in which a TikZ picture by `fa` gives its kind and alphabet.
pub const TIKZ_HEADER: &str = "% fa: ";

/// Subscripts or superscripts.
pub struct ScriptLevel {
    pub operator: char,
    small: &'static str,
    full_size: &'static str,
}

impl ScriptLevel {
    const BOTH: [ScriptLevel; 2] = [
        ScriptLevel {
            operator: '_',
            small: "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑᵢⱼₖₘₙₓ",
            full_size: "0123456789+-=()aeijkmnx",
        },
        ScriptLevel {
            operator: '^',
            small: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱᵏⁿᴿ",
            full_size: "0123456789+-=()iknR",
        },
    ];

    pub fn of(c: char) -> Option<ScriptLevel> {
        ScriptLevel::BOTH.into_iter().find(|script| script.small.contains(c))
    }

    pub fn plain(&self, c: char) -> Option<char> {
        self.small.chars().zip(self.full_size.chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
    }
}

/// The subscript (after `_`) or superscript (after `^`) form of `c`.
pub fn script_symbol(operator: char, c: char) -> Option<char> {
    let level = ScriptLevel::BOTH.into_iter().find(|level| level.operator == operator)?;
    level.small.chars().nth(level.full_size.find(c)?)
}

/// Each character, then its command in math mode.
const MATH: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau
    υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Θ\Theta Ι\mathrm{I}
    Κ\mathrm{K} Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P} Σ\Sigma
    Τ\mathrm{T} Υ\Upsilon Φ\Phi Χ\mathrm{X} Ψ\Psi Ω\Omega
    ∅\emptyset ∪\cup ∩\cap ∖\setminus ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq
    ⊈\not\subseteq ⊉\not\supseteq ⊄\not\subset ≡\equiv ≢\not\equiv ≠\neq ≤\leq ≥\geq ≈\approx ∼\sim
    ≅\cong ¬\neg ∧\wedge ∨\vee ∀\forall ∃\exists ⊢\vdash ⊣\dashv ⊨\models ⊤\top ⊥\bot
    −- ─- ·\cdot ⋅\cdot ∘\circ ∗\ast ⋆\star •\bullet ×\times ÷\div ±\pm ⊕\oplus ⊗\otimes ⊔\sqcup
    △\bigtriangleup ∞\infty ⋯\cdots ⋮\vdots ⟨\langle ⟩\rangle ′' ″'' ‴''' °^\circ ✓\surd ✗\times
    →\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ⇒\Rightarrow ⇐\Leftarrow
    ⇔\Leftrightarrow ↦\mapsto ⟶\longrightarrow ⟵\longleftarrow ⟹\Longrightarrow ℓ\ell";

pub fn math_command(c: char) -> Option<&'static str> {
    if c.is_ascii() {
        return None;
    }
    MATH[MATH.find(c)? + c.len_utf8()..].split_ascii_whitespace().next()
}

/// The character that `command` draws in math mode.
pub fn math_symbol(command: &str) -> Option<char> {
    MATH.split_ascii_whitespace().find_map(|entry| {
        let mut chars = entry.chars();
        chars.next().filter(|_| chars.as_str() == command)
    })
}
