//! The marks and headings of transition tables, which are the same in a block and in a CSV file.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StateMarks {
    pub is_start: bool,
    pub is_accepting: bool,
}

impl StateMarks {
    pub const START: StateMarks = StateMarks { is_start: true, is_accepting: false };
    pub const ACCEPTING: StateMarks = StateMarks { is_start: false, is_accepting: true };

    pub fn with(self, other: StateMarks) -> StateMarks {
        StateMarks {
            is_start: self.is_start || other.is_start,
            is_accepting: self.is_accepting || other.is_accepting,
        }
    }

    pub fn is_empty(self) -> bool {
        self == StateMarks::default()
    }
}

/// Longer marks come first, since `<->` begins like `<-`.
const MARKS: [(StateMarks, &[&str]); 3] = [
    (StateMarks { is_start: true, is_accepting: true }, &["<->", "↔"]),
    (
        StateMarks::START,
        &["-->", "->", "=>", "–>", "−>", "→", "⟶", "⇒", "➔", ">", "\\rightarrow", "(start)"],
    ),
    (
        StateMarks::ACCEPTING,
        &["*", "\\*", "∗", "★", "✓", "✔", "@", "<-", "←", "(final)", "(accept)"],
    ),
];

fn all_marks() -> impl Iterator<Item = (StateMarks, &'static str)> {
    MARKS.into_iter().flat_map(|(marks, texts)| texts.iter().map(move |&text| (marks, text)))
}

/// The mark that `text` begins with, and its spelling.
pub fn leading_mark(text: &str) -> Option<(StateMarks, &'static str)> {
    all_marks().find(|(_, mark)| text.starts_with(mark))
}

/// Whether a mark may stand after its state. An arrow may not.
pub fn may_follow(mark: &str) -> bool {
    mark.ends_with(['*', '∗', '★', '✓', '✔', '@', ')'])
}

/// The name and the marks in a cell like `->*p` or `p*`.
pub fn unmarked(cell: &str) -> (&str, StateMarks) {
    // A spreadsheet needs an apostrophe before `->p`, or it would see a formula.
    let is_guarded = ["'-", "'=", "'@"].iter().any(|guard| cell.starts_with(guard));
    let mut name = &cell[usize::from(is_guarded)..];
    let mut all = StateMarks::default();
    let strip = |name, (marks, mark): (StateMarks, &str)| {
        let after = || str::strip_suffix(name, mark).filter(|_| may_follow(mark));
        Some((marks, str::strip_prefix(name, mark).or_else(after)?))
    };
    while let Some((marks, rest)) = all_marks().find_map(|mark| strip(name, mark)) {
        all = all.with(marks);
        name = rest.trim();
    }
    (name, all)
}

/// Words that say what a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnTitle {
    State,
    NextState,
    Start,
    Accepting,
    Output,
}

/// In lower case, with a phrase before any other that it begins with.
const TITLES: [(ColumnTitle, &str); 5] = [
    (ColumnTitle::State, "present state,current state,states,state,present,current,from,delta,δ,q"),
    (
        ColumnTitle::NextState,
        "next states,next state,next,input symbols,input symbol,inputs,input,symbols,\
         transition table,transition function,transitions,transition",
    ),
    (ColumnTitle::Start, "start state,initial state,start,initial"),
    (ColumnTitle::Accepting, "accepting state,accept state,final state,accepting,accept,final"),
    (ColumnTitle::Output, "outputs,output,out"),
];

fn all_titles() -> impl Iterator<Item = (ColumnTitle, &'static str)> {
    TITLES.into_iter().flat_map(|(title, words)| words.split(',').map(move |word| (title, word)))
}

pub fn column_title(text: &str) -> Option<ColumnTitle> {
    let text = text.trim_end_matches(['?', ' ']).to_lowercase();
    all_titles().find(|&(_, word)| word == text).map(|(title, _)| title)
}

/// Whether `text` is likely to stand above the names of the states.
pub fn is_corner(text: &str) -> bool {
    column_title(text) == Some(ColumnTitle::State) || text.eq_ignore_ascii_case("input")
}

/// `S` is the part of the heading that names symbols.
#[derive(Clone, Debug)]
pub enum ColumnHeading<S> {
    /// `0`, `Input 0`, `x=0` or `δ(q, 0)`.
    Symbols(S),
    /// `Output 0` or `λ(q, 0)`.
    OutputOn(S),
    /// A title alone, which may also be the name of a symbol.
    Title(ColumnTitle, S),
}

/// The `0` of `(0)`, `x=0` or `(x = 0)`, or else all of `text`.
fn value_in(text: &str) -> &str {
    let text = text.trim_start_matches([',', ':']).trim();
    let text = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .filter(|inside| !inside.contains(','))
        .unwrap_or(text);
    assigned(text).unwrap_or(text).trim()
}

/// The `0` of `x=0`, `input = 0` or `= 0`.
fn assigned(text: &str) -> Option<&str> {
    let (name, value) = text.split_once('=')?;
    let is_variable = name.trim().len() <= 1 && name.trim().chars().all(char::is_alphabetic);
    let is_plain = value.trim().starts_with(char::is_alphanumeric);
    ((is_variable || name.trim().eq_ignore_ascii_case("input")) && is_plain).then(|| value.trim())
}

pub fn read_heading(text: &str) -> ColumnHeading<&str> {
    if let Some(title) = column_title(text) {
        return ColumnHeading::Title(title, text);
    }
    let call = text.strip_suffix(')').and_then(|rest| rest.split_once('('));
    match call.and_then(|(name, arguments)| Some((name.trim(), arguments.split_once(',')?.1))) {
        Some(("δ" | "delta", symbols)) => return ColumnHeading::Symbols(symbols.trim()),
        Some(("λ" | "lambda" | "ω", symbols)) => return ColumnHeading::OutputOn(symbols.trim()),
        _ => {}
    }
    let with_symbols = |(title, word): (ColumnTitle, &str)| {
        let (front, rest) = text.split_at_checked(word.len())?;
        let symbols = value_in(rest);
        // `next track` and `out of order` are names.
        let is_short = symbols.chars().count() == 1 || symbols.parse::<u64>().is_ok();
        let fits = front.eq_ignore_ascii_case(word)
            && rest.starts_with([' ', '(', '=', ':', ','])
            && (is_short || word == "input" && !symbols.is_empty());
        match title {
            ColumnTitle::NextState if fits => Some(ColumnHeading::Symbols(symbols)),
            ColumnTitle::Output if fits => Some(ColumnHeading::OutputOn(symbols)),
            _ => None,
        }
    };
    all_titles()
        .find_map(with_symbols)
        .unwrap_or(ColumnHeading::Symbols(assigned(text).unwrap_or(text)))
}

impl<S> ColumnHeading<S> {
    pub fn symbols(&self) -> &S {
        let (Self::Symbols(symbols) | Self::OutputOn(symbols) | Self::Title(_, symbols)) = self;
        symbols
    }

    pub fn title(&self) -> Option<ColumnTitle> {
        match self {
            Self::Title(title, _) => Some(*title),
            Self::Symbols(_) | Self::OutputOn(_) => None,
        }
    }

    pub fn map<T>(self, change: impl FnOnce(S) -> T) -> ColumnHeading<T> {
        match self {
            Self::Symbols(symbols) => ColumnHeading::Symbols(change(symbols)),
            Self::OutputOn(symbols) => ColumnHeading::OutputOn(change(symbols)),
            Self::Title(title, text) => ColumnHeading::Title(title, change(text)),
        }
    }

    /// The heading of a column that has this above `lower`. One is a title, and one has symbols.
    pub fn above(self, lower: Self) -> Self {
        use ColumnTitle::{NextState, Output, State};
        match (self, lower) {
            (Self::Title(Output, _), Self::Symbols(symbols))
            | (Self::Symbols(symbols), Self::Title(Output, _)) => Self::OutputOn(symbols),
            (Self::Symbols(symbols), Self::Title(NextState | State, _)) => Self::Symbols(symbols),
            (_, lower) => lower,
        }
    }
}

/// Whether a cell in a column like `accepting` says yes or no, if it says either.
pub fn tick(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "" | "-" | "0" | "no" | "n" | "false" => Some(false),
        "1" | "yes" | "y" | "true" | "x" => Some(true),
        _ => unmarked(cell).0.is_empty().then_some(true),
    }
}

/// A cell under a title like `start` or `accepting`.
pub struct TickCell<'a> {
    pub text: &'a str,
    pub names_state: bool,
    /// Whether the state of its row has that mark anyway.
    pub is_marked: bool,
}

/// Whether a column says which states have a mark. It may also be that of a symbol, as `start` is on
/// a stopwatch. `None` if both readings fit.
pub fn holds_ticks(cells: &[TickCell]) -> Option<bool> {
    let is_target = |cell: &TickCell| cell.names_state || matches!(cell.text, "" | "-");
    if !cells.iter().all(|cell| tick(cell.text).is_some()) {
        Some(false)
    } else if !cells.iter().any(|cell| cell.is_marked) || !cells.iter().all(is_target) {
        Some(true)
    } else {
        (!cells.iter().all(|cell| tick(cell.text) == Some(cell.is_marked))).then_some(false)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnRole {
    Targets,
    Ticks(StateMarks),
    StateOutput,
    /// The outputs of the edges in this other column.
    EdgeOutput(usize),
}

/// What each column beside the states holds, or else a column of outputs that belongs to no other.
/// `is_title` says whether a column's title is meant as one, and `text` spells symbols.
pub fn column_roles<'h, S, T: Eq + std::hash::Hash>(
    headings: &'h [ColumnHeading<S>],
    is_title: impl Fn(usize, ColumnTitle) -> bool,
    text: impl Fn(&'h S) -> T,
    is_mealy: bool,
) -> Result<Vec<ColumnRole>, usize> {
    let role = |(column, heading): (usize, &ColumnHeading<S>)| match heading
        .title()
        .filter(|&title| is_title(column, title))
    {
        Some(ColumnTitle::Start) => ColumnRole::Ticks(StateMarks::START),
        Some(ColumnTitle::Accepting) => ColumnRole::Ticks(StateMarks::ACCEPTING),
        Some(ColumnTitle::Output) => ColumnRole::StateOutput,
        None if matches!(heading, ColumnHeading::OutputOn(_)) => ColumnRole::StateOutput,
        Some(ColumnTitle::State | ColumnTitle::NextState) | None => ColumnRole::Targets,
    };
    let mut roles = Vec::from_iter(headings.iter().enumerate().map(role));
    let columns = |role| Vec::from_iter((0..roles.len()).filter(|&column| roles[column] == role));
    let (targets, outputs) = (columns(ColumnRole::Targets), columns(ColumnRole::StateOutput));
    let spelt = |column: usize| text(headings[column].symbols());
    let mut owners =
        rustc_hash::FxHashMap::from_iter(targets.iter().map(|&column| (spelt(column), column)));
    for (rank, &column) in outputs.iter().enumerate() {
        let is_named = matches!(headings[column], ColumnHeading::OutputOn(_));
        // Outputs that name no symbol go with the columns of targets in order.
        let by_rank = targets.get(rank).filter(|_| targets.len() == outputs.len());
        let symbols = if is_named { Some(column) } else { by_rank.copied() };
        let owner = symbols.and_then(|column| owners.remove(&spelt(column)));
        match owner.filter(|_| is_named || is_mealy || outputs.len() > 1) {
            Some(owner) => roles[column] = ColumnRole::EdgeOutput(owner),
            None if outputs.len() == 1 && !is_mealy => {}
            None => return Err(column),
        }
    }
    Ok(roles)
}
