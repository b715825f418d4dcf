//! What a caller may choose about how a file is read.

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub commas: Commas,
    /// The number or label of one of several pictures in a LaTeX file.
    pub picture: Option<String>,
    /// The index of the state to start in, if a drawing or a CSV table marks none.
    pub assumed_start: Option<usize>,
    /// In JFLAP's labels and regexes, `|`, a typed ε and spaces are what their author likely meant.
    pub reads_as_meant: bool,
}

/// What a comma in a JFLAP label means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Commas {
    /// A symbol like any other, as in JFLAP.
    #[default]
    Literal,
    /// "Or", as on a blackboard.
    Split,
}
