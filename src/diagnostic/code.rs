//! Diagnostic codes. Their names are stable, for programs and for looking up in the manual.

macro_rules! codes {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        pub enum Code { $($variant),* }

        impl Code {
            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name),* }
            }
        }
    };
}

impl std::fmt::Display for Code {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.name())
    }
}

codes! {
    // Syntax
    Syntax "syntax",
    StrayCharacter "stray-character",
    UnclosedBracket "unclosed-bracket",
    UnclosedQuote "unclosed-quote",
    UnclosedRegex "unclosed-regex",
    UnknownStatement "unknown-statement",
    PlusForUnion "plus-for-union",
    AssignmentForEquality "assignment-for-equality",
    BadEscape "bad-escape",
    BackwardRepeat "backward-repeat",

    // Regexes
    RegexBracket "regex-bracket",
    RegexBraces "regex-braces",
    RegexClass "regex-class",
    RegexOperator "regex-operator",
    RegexUnsupported "regex-unsupported",
    UnknownNotation "unknown-notation",

    // Alphabets
    NoAlphabet "no-alphabet",
    BadAlphabet "bad-alphabet",
    OutsideAlphabet "outside-alphabet",
    NotASymbol "not-a-symbol",
    BadRange "bad-range",
    NotDigits "not-digits",

    // Blocks
    NoStartState "no-start-state",
    Nondeterministic "nondeterministic",
    UnknownState "unknown-state",
    UnknownLine "unknown-line",
    MisplacedLine "misplaced-line",
    MissingOutput "missing-output",
    RaggedTable "ragged-table",
    BadProblem "bad-problem",

    // Names and types
    UndefinedName "undefined-name",
    DuplicateName "duplicate-name",
    ReservedName "reserved-name",
    WrongType "wrong-type",
    WrongArity "wrong-arity",
    NotAFunction "not-a-function",
    FunctionAsValue "function-as-value",
    NoStates "no-states",
    UnprovableLaw "unprovable-law",

    // Running
    BadArgument "bad-argument",
    MissingEdge "missing-edge",
    NotUtf8 "not-utf-8",

    // Files
    UnreadableFile "unreadable-file",
    UnwritableFile "unwritable-file",
    UnknownFormat "unknown-format",
    ImportCycle "import-cycle",
    NothingToLoad "nothing-to-load",
    NotAScript "not-a-script",
    Sandboxed "sandboxed",

    // The command
    Usage "usage",
    BadOperand "bad-operand",
    BadCommand "bad-command",
    BadKey "bad-key",
    UnportableBinary "unportable-binary",

    // Limits
    StateLimit "state-limit",
    MemoryLimit "memory-limit",
    TimeLimit "time-limit",
    StepLimit "step-limit",
    SizeLimit "size-limit",
    Interrupted "interrupted",

    // Warnings about scripts
    MissingTransition "missing-transition",
    UnreachableState "unreachable-state",
    NoAcceptingState "no-accepting-state",
    StateTypo "state-typo",
    UnusedPosition "unused-position",
    RunTogetherSymbols "run-together-symbols",
    AmbiguousPlus "ambiguous-plus",
    SpeltEpsilon "spelt-epsilon",
    OpenName "open-name",
    LiteralOperator "literal-operator",
    UnusualText "unusual-text",
    DoubtfulAlphabet "doubtful-alphabet",
    WordOutsideAlphabet "word-outside-alphabet",
    AlphabetGrows "alphabet-grows",
    ImpossibleProblem "impossible-problem",
    WeakProblem "weak-problem",
    TooManyDiagnostics "too-many-diagnostics",

    DoubtfulReading "doubtful-reading",
    LikelyVariable "likely-variable",

    // Set-builders and grammars
    BadClaim "bad-claim",
    BadProof "bad-proof",
    NotRegular "not-regular",
    Undecided "undecided",
    NotLinear "not-linear",

    // Grading
    BadDownload "bad-download",
    BadRoster "bad-roster",
    BadOverride "bad-override",
    RosterMismatch "roster-mismatch",
    ManyMissing "many-missing",
    LooksLikeClass "looks-like-class",
    NoWorkers "no-workers",

    // Failed assertions, and faults of our own
    Assertion "assertion",
    Internal "internal",
    Unchecked "unchecked",

    // Outside formats
    BinaryFile "binary-file",
    BlankLine "blank-line",
    CannotHold "cannot-hold",
    CommaLabel "comma-label",
    DoubtfulLabel "doubtful-label",
    DuplicateStateName "duplicate-state-name",
    EmptyFile "empty-file",
    EmptyWord "empty-word",
    GuessedAccepting "guessed-accepting",
    GuessedAlphabet "guessed-alphabet",
    GuessedFormat "guessed-format",
    GuessedStart "guessed-start",
    IgnoredElement "ignored-element",
    IgnoredWeights "ignored-weights",
    LegacyEncoding "legacy-encoding",
    MachineWordEdge "machine-word-edge",
    MalformedAtt "malformed-att",
    MalformedDot "malformed-dot",
    MalformedJflap "malformed-jflap",
    MalformedJson "malformed-json",
    MalformedLabel "malformed-label",
    MalformedMata "malformed-mata",
    MalformedRegex "malformed-regex",
    MalformedTable "malformed-table",
    MalformedTikz "malformed-tikz",
    MalformedXml "malformed-xml",
    NoAutomaton "no-automaton",
    GuessedDirection "guessed-direction",
    LargeChart "large-chart",
    UnknownStyle "unknown-style",
    UnsupportedTikz "unsupported-tikz",
    MooreOutputDiffers "moore-output-differs",
    NondeterministicMachine "nondeterministic-machine",
    NumberedSymbols "numbered-symbols",
    OddRange "odd-range",
    RangeLabel "range-label",
    ReadOnlyFormat "read-only-format",
    RegexBar "regex-bar",
    RegexLabel "regex-label",
    RegexSpace "regex-space",
    SeveralAutomata "several-automata",
    SeveralStarts "several-starts",
    SpaceInLabel "space-in-label",
    TrimmedWord "trimmed-word",
    TypedEpsilon "typed-epsilon",
    UndeclaredSymbol "undeclared-symbol",
    UnknownKey "unknown-key",
    UnlabelledEdge "unlabelled-edge",
    UnsupportedKind "unsupported-kind",
    UnsupportedSymbol "unsupported-symbol",
    WildcardLabel "wildcard-label",
    WriteOnlyFormat "write-only-format",
}
