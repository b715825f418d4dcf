//! Errors in statements and expressions.

use super::{NO_DIVISION, ParseStop};
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::spelling::lookalikes::{Sign, may_mean};
use crate::syntax::token::Token::*;
use crate::syntax::token::{STATEMENT_WORDS, keyword};

const SET_BUILDER: &str =
    "say it with signs, like `{ w : |w| mod 2 = 0, #a(w) >= 2 }` or `{ a^n b^m : n > m }`";

/// The keyword for a word that begins such a statement elsewhere.
fn habitual_keyword(word: &str) -> Option<&'static str> {
    Some(match word {
        "def" | "var" | "const" | "val" | "define" | "regex" | "language" | "fn" => "let",
        "automaton" | "fsm" | "FSM" | "machine" | "fa" | "FA" => "nfa",
        "check" | "test" | "verify" | "prove" | "expect" => "assert",
        "echo" | "show" | "puts" | "display" => "print",
        "include" | "use" | "require" | "load" | "source" => "import",
        "Grammar" | "cfg" => "grammar",
        _ => return None,
    })
}

impl ParseStop<'_> {
    /// A word of English in something that opens like `{ w :` or `{ w |`.
    pub(super) fn set_builder(&self, line: usize) -> Option<Diagnostic> {
        let opens = |index: usize| {
            self.token(index) == OpenBrace
                && self.token(index + 1) == Name
                && matches!(self.token(index + 2), Colon | Bar | In)
        };
        (self.found() == Name && (line..self.at).any(opens)).then(|| self.unexpected(SET_BUILDER))
    }

    fn single_equals(&self, line: usize) -> Diagnostic {
        let sign = self.span(self.at);
        let error =
            Diagnostic::error(Code::AssignmentForEquality, "a single `=` belongs only in a `let`")
                .at(sign, "a single `=`");
        let name = self.word(line);
        if self.token(line) != Name || self.at != line + 1 {
            return error.help("write `==` to compare").edit(sign, "==");
        }
        if may_mean(name, Sign::Sigma) {
            let line_meant = format!("alphabet {}", self.words(self.at + 1..self.line_end()));
            return error
                .help(format!("write {}", backticked(&line_meant)))
                .edit(self.span(line).to(sign), "alphabet");
        }
        let is_five_tuple =
            self.token(self.at + 1) == OpenParen && self.token(self.at + 3) == Comma;
        if is_five_tuple {
            return error.help(format!(
                "write the automaton as a block: `dfa {name} {{ start p; accept q; p -> q : a }}`"
            ));
        }
        error
            .help(format!("write `let {name} = …` to define it, or `==` to compare"))
            .edit(self.span(line).before(), "let ")
    }

    fn unknown_statement(&self, line: usize) -> Diagnostic {
        let word = self.word(line);
        let message = format!("{} does not begin a statement", backticked(word));
        let error =
            Diagnostic::error(Code::UnknownStatement, message).at(self.span(line), "not a keyword");
        let keywords = STATEMENT_WORDS.map(|(word, _)| word);
        match habitual_keyword(word).or_else(|| closest(word, keywords)) {
            Some("let") if !(self.at..self.line_end()).any(|index| self.token(index) == Assign) => {
                error.help("a definition is written `let Name = …` or `let f(x, y) = …`")
            }
            Some(meant) => error.did_you_mean(meant, self.span(line), meant),
            None if word == "if" => error.help(
                "there is no `if`: `print` a claim to see whether it is true, or `assert` it",
            ),
            None if matches!(word, "for" | "while") => {
                error.help("the only loop is like `for w in {\"a\", \"ab\"} { assert w in L }`")
            }
            None if matches!(word, "draw" | "plot" | "export" | "render") => {
                error.help("write `save A to \"a.svg\"` for a picture, or `print A` for a table")
            }
            None if matches!(word, "from" | "class") => error.help(
                "a script is not Python: write a block like `dfa M { … }`, or `load` the JSON of \
                 automata-lib",
            ),
            None if matches!(word, "start" | "accept" | "states") => {
                error.help("this line belongs in a block: `dfa Name { … }`")
            }
            None => error.help(
                "a statement begins with a word like `let`, `dfa`, `assert` or `print`; to \
                 concatenate, write `A . B`",
            ),
        }
    }

    /// `A U B`, `A union B`, `A accepts "ab"` and other words that stand where an operator should.
    fn word_for_operator(&self) -> Option<Diagnostic> {
        if self.found() != Name
            || !self.before(1).ends_operand()
            || !self.token(self.at + 1).begins_operand()
        {
            return None;
        }
        let word = self.word(self.at);
        let is_short = |index| {
            !matches!(
                self.token(index),
                OpenParen
                    | OpenBrace
                    | OpenBracket
                    | CloseParen
                    | CloseBrace
                    | CloseBracket
                    | Tilde
                    | Star
                    | Plus
            )
        };
        let left = if is_short(self.at - 1) { self.word(self.at - 1) } else { "A" };
        let right = if is_short(self.at + 1) { self.word(self.at + 1) } else { "B" };
        let write =
            |text: std::string::String| self.unexpected(format!("write {}", backticked(&text)));
        let sign = match word {
            _ if may_mean(word, Sign::Union) => "|",
            "union" | "cup" => "|",
            "intersect" | "intersection" | "cap" | "n" => "&",
            "o" | "concat" | "then" => ".",
            "minus" => "-",
            "is" if matches!(
                right,
                "regular" | "empty" | "finite" | "minimal" | "deterministic" | "universal"
            ) =>
            {
                return Some(write(format!("{right}({left})")));
            }
            "is" | "equals" | "equiv" => "==",
            "subset" | "subseteq" => "<=",
            "mod" => "%",
            "AND" => "and",
            "OR" => "or",
            "accepts" | "matches" | "contains" => return Some(write(format!("{right} in {left}"))),
            "rejects" => return Some(write(format!("{right} not in {left}"))),
            _ => return None,
        };
        Some(write(format!("{left} {sign} {right}")).edit(self.span(self.at), sign))
    }

    /// Two operands with nothing between them.
    fn side_by_side(&self, line: usize) -> Diagnostic {
        let start = (line..self.at)
            .rfind(|&index| !self.token(index).is_part_of_regex())
            .map_or(line, |before| before + 1);
        let end = (self.at..self.line_end())
            .find(|&index| !self.token(index).is_part_of_regex())
            .unwrap_or(self.line_end());
        let text = self.words(start..end);
        let is_balanced = text.matches('(').count() == text.matches(')').count();
        match self.found() {
 _ if self.word(self.at - 1) == "load" => self.unexpected("write `load(\"a.jff\")`"),
 Name if self.word(self.at) == "is" && self.token(self.at + 1) == Not => self.unexpected("write `A != B`, or a claim like `not regular(L)` or `not empty(L)`"),
            OpenBracket if matches!(self.token(self.at + 1), Numeral | Minus | Colon) => {
                self.unexpected("a word has positions only in a set-builder, like `{ w : w[1] = a }`; to test one, write `w in starts_with(\"a\")`")
            }
            Regex if self.span(self.at - 1).end == self.span(self.at).start && self.before(1) == Name => {
                self.unexpected(NO_DIVISION)
            }
            _ if end > self.at && is_balanced && !text.contains(char::is_uppercase) && text.contains(['*', '|', '+']) => {
                let regex = format!("/{text}/");
                self.unexpected("").propose("a regex goes between slashes:", self.span(start).to(self.span(end - 1)), &regex)
            }
            Name if self.word(self.at).len() > 2 && self.word(self.at).chars().all(char::is_lowercase) && self.token(self.at + 1) != OpenParen => {
                self.unexpected("an operator or the end of the line was expected")
            }
            _ => self.unexpected("an operator was expected; to concatenate, write `A . B`"),
        }
    }

    fn in_alphabet(&self, line: usize) -> Diagnostic {
        let error =
            self.unexpected("list the symbols with commas, like `alphabet {a, b, 0..9, '+'}`");
        let span = self.span(self.at);
        match self.found() {
            Assign | Colon if self.at == line + 1 => error.edit(span, " "),
            Minus if self.before(1).ends_operand() => error.edit(span, ".."),
            found if found.is_end() || !self.has(line, OpenBrace) => error,
            Name | Numeral | Symbol => error.edit(self.span(self.at - 1).after(), ","),
            _ if self.word(self.at).chars().count() == 1 && self.word(self.at) != "\\" => {
                error.edit(span, format!("'{}'", self.word(self.at)))
            }
            _ => error,
        }
    }

    pub(super) fn in_statement(&self, line: usize) -> Diagnostic {
        let found = self.found();
        let last = self.before(1);
        let head = self.token(line);
        let has = |wanted| self.has(line, wanted);
        if head == Alphabet {
            return self.in_alphabet(line);
        }
        if found == Assign
            && last.ends_operand()
            && head != Notation
            && !(head == Let && self.at <= line + 2)
        {
            return self.single_equals(line);
        }
        if let Some(error) = self.word_for_operator() {
            return error;
        }
        let follows_name = self.at == line + 1
            && matches!(found, Name | Numeral | String | Regex | OpenBracket | Tilde);
        let is_block = self.token(line + 1) == OpenBrace && self.word(line).len() > 4;
        if head == Name && (follows_name || is_block) {
            return self.unknown_statement(line);
        }
        let span = self.span(self.at);
        let innermost = self.unclosed(line).map(|open| self.token(open));
        match found {
            Colon if self.token(self.at + 1) == Assign && head == Let => {
                self.unexpected("write `=`").edit(span, "")
            }
            String
                if last == Name
                    && self.word(self.at - 1) == "r"
                    && self.span(self.at - 1).end == span.start =>
            {
                let regex = format!("/{}/", self.word(self.at).trim_matches('"'));
                self.unexpected("").propose(
                    "a regex goes between slashes:",
                    self.span(self.at - 1).to(span),
                    &regex,
                )
            }
            Name if self.word(self.at) == "for" && innermost.is_some() => {
                self.unexpected(SET_BUILDER)
            }
            Comma if innermost == Some(OpenBrace) && has(Colon) => self.unexpected(
                "there are no dictionaries: write the automaton as a block, like `dfa M { start \
                 p; p -> q : a }`",
            ),
            Assign if matches!(last, Equal | Unequal) => self
                .unexpected(format!("write {}", backticked(self.word(self.at - 1))))
                .edit(span, ""),
            Bar | Ampersand if last == found => {
                self.unexpected("write `|` and `&` for languages, `or` and `and` for claims")
            }
            Bar if !last.ends_operand() && self.at > line => self.unexpected(
                "the number of words is `size(L)`, and the length of a word is `length(w)`",
            ),
            _ => self.unexpected(match found {
                _ if innermost == Some(OpenBracket) => {
                    "a word in brackets lists its symbols with commas, like `[coin, button]`; to \
                     group, write `( )`"
                }
                _ if head == Notation => "write `notation textbook` or `notation unix`",
                _ if head == Import => "put the file's name in double quotes: `import \"lib.fa\"`",
                _ if head == Let && !has(Assign) => {
                    "a definition is written `let Name = …` or `let f(x, y) = …`"
                }
                _ if head == Save && (last == To || last.ends_operand()) => {
                    "write `save A to \"file.svg\"`"
                }
                _ if head == Forall || has(Forall) && !has(Colon) => {
                    "a law is written `assert forall R, S: R | S == S | R`"
                }
                _ if has(Quantifier) && !has(Colon) || last == Quantifier => {
                    "a quantifier is written `forall p in prefixes(w): …`"
                }
                _ if head == Assert && last == Comma && innermost.is_none() => {
                    "the message of an assertion goes in double quotes"
                }
                _ if head == For || self.before(2) == For => {
                    "a loop is written `for k in 1..5 { print k }`"
                }
                Comma
                    if innermost == Some(OpenParen)
                        && head == Assert
                        && self.token(line + 1) == OpenParen =>
                {
                    "leave out the brackets: `assert claim, \"message\"`"
                }
                Comma if innermost == Some(OpenParen) => {
                    "a set of words goes in braces, like `{\"a\", \"ab\"}`, and an automaton in a \
                     block, like `dfa M { … }`"
                }
                Arrow => {
                    "an edge belongs in a block, `dfa Name { … }`, and a rule in `grammar Name { … \
                     }`"
                }
                CloseParen | CloseBracket | CloseBrace
                    if last.ends_operand() || self.at == line =>
                {
                    "this bracket matches no open one"
                }
                Name if keyword(&STATEMENT_WORDS, self.word(self.at)).is_some() => {
                    "start a new line, or put `;` between statements"
                }
                _ if last.ends_operand() && found.begins_operand() => {
                    return self.side_by_side(line);
                }
                _ if self.at == line => {
                    "to continue an expression, end the line before with the operator"
                }
                _ if last.ends_operand() => "the expression before it is already complete",
                _ if last == OpenBrace && self.before(2).ends_operand() => {
                    "a count is written `L{3}` or `L{2,5}`; to concatenate, write `A . B`"
                }
                _ => "put a value here: a name, a word like \"ab\" or a regex like /ab*/",
            }),
        }
    }
}
