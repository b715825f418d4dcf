//! A plan as Python 3, with a function for each state.

use super::plan::{Branch, OutputPiece, Plan, alternatives};
use crate::spelling::needs_escape;

pub fn write(plan: &Plan) -> String {
    let [title, job] = plan.summary();
    // The name must not be on the first two lines, where `coding:` in it would set the encoding.
    let mut out = format!("#!/usr/bin/env python3\n#\n# {title}\n# {job}\n#\n");
    let result = if plan.is_machine { "the next state and the output" } else { "the next state" };
    out += &format!("# A state is a function from a character to {result}, or None.\n");
    out += "\nimport signal\nimport sys\n";
    for (number, state) in plan.states.iter().enumerate() {
        out += &format!("\n\ndef state_{number}(c):  # {}\n", state.name);
        out.extend(state.branches.iter().map(|each| branch(plan, each)));
        out += "    return None\n";
    }
    out += &format!("\n\nSTART = state_{}\n", plan.start);
    if plan.is_machine {
        out += &format!("OPENING = {}  # Written before anything is read.\n", text(&plan.opening));
        return out + MACHINE_MAIN + ENTRY;
    }
    let members: String = plan
        .accepting()
        .map(|(number, state)| format!("    state_{number},  # {}\n", state.name))
        .collect();
    let set = if members.is_empty() { "set()".to_owned() } else { format!("{{\n{members}}}") };
    out + &format!("ACCEPTING = {set}\n") + ACCEPTOR_MAIN + ENTRY
}

fn branch(plan: &Plan, Branch { ranges, target, output }: &Branch) -> String {
    let character = |c: char| literal(&c.to_string());
    let between = |first, last| format!("{} <= c <= {}", character(first), character(last));
    let test = alternatives(ranges, |c| format!("c == {}", character(c)), between).join(" or ");
    let output = if plan.is_machine { format!(", {}", text(output)) } else { String::new() };
    format!(
        "    if {test}:\n        return state_{target}{output}  # {}\n",
        plan.states[*target].name
    )
}

fn text(pieces: &[OutputPiece]) -> String {
    let spell = |piece: &OutputPiece| match piece {
        OutputPiece::Text(text) => literal(text),
        OutputPiece::Same => "c".to_owned(),
    };
    let parts: Vec<_> = pieces.iter().map(spell).collect();
    match parts.len() {
        0 => literal(""),
        1..=4 => parts.join(" + "),
        // Python's compiler recurses on a long sum.
        _ => format!("\"\".join([{}])", parts.join(", ")),
    }
}

fn literal(text: &str) -> String {
    let spell = |c: char| match c {
        '"' | '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        '\0'..='\u{ffff}' if needs_escape(c) => format!("\\u{:04x}", c as u32),
        _ if needs_escape(c) => format!("\\U{:08x}", c as u32),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(spell).collect::<String>())
}

const ACCEPTOR_MAIN: &str = r#"

def accepts(word):
    """Whether the string is in the language."""
    state = START
    for c in word:
        state = state(c)
        if state is None:
            return False
    return state in ACCEPTING


def main():
    for line in sys.stdin.buffer:
        line = line.removesuffix(b"\n").removesuffix(b"\r")
        try:
            word = line.decode("utf-8")
        except UnicodeDecodeError:
            continue
        if accepts(word):
            sys.stdout.buffer.write(line + b"\n")
"#;

const MACHINE_MAIN: &str = r#"

def fail(message):
    sys.stdout.buffer.flush()
    print(f"error: {message}", file=sys.stderr)
    sys.exit(2)


def main():
    state = START
    sys.stdout.buffer.write(OPENING.encode("utf-8"))
    for number, line in enumerate(sys.stdin.buffer, 1):
        # Bytes that are not UTF-8 arrive as surrogates.
        for c in line.decode("utf-8", "surrogateescape"):
            if "\ud800" <= c <= "\udfff":
                fail(f"line {number} is not UTF-8")
            edge = state(c)
            if edge is None:
                name = state.__name__.replace("_", " ")
                fail(f"line {number}: {name} has no edge for U+{ord(c):04X}")
            state, output = edge
            sys.stdout.buffer.write(output.encode("utf-8"))
"#;

const ENTRY: &str = r#"

if __name__ == "__main__":
    if hasattr(signal, "SIGPIPE"):  # A closed pipe ends the program quietly.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    main()
"#;
