//! A plan as Rust of any edition.

use super::plan::{Branch, OutputPiece, Plan, alternatives};

pub fn write(plan: &Plan) -> String {
    let [title, job] = plan.summary();
    let mut out = format!("// {title}\n// {job}\n\nuse std::io::{{self, BufRead, Write}};\n");
    out += &format!("\nconst START: usize = {};\n", plan.start);
    if plan.is_machine {
        let opening = plan.opening.iter().filter_map(|piece| match piece {
            OutputPiece::Text(text) => Some(&**text),
            OutputPiece::Same => None,
        });
        out += "\n/// Written before anything is read.\n";
        out += &format!("const OPENING: &str = {:?};\n", opening.collect::<String>());
        out + &step(plan) + MACHINE_RUN + MAIN
    } else {
        out + &step(plan) + &is_accepting(plan) + ACCEPTOR_RUN + MAIN
    }
}

fn step(plan: &Plan) -> String {
    let mut out = String::from("\n/// The state after reading `c`, if there is an edge for it.");
    let mut output = "";
    if plan.is_machine {
        out += " Appends the output on the way.";
        let writes = plan.branches().any(|branch| !branch.output.is_empty());
        output = if writes { ", output: &mut String" } else { ", _output: &mut String" };
    }
    out += &format!(
        "\nfn step(state: usize, c: char{output}) -> Option<usize> {{\n    match state {{\n"
    );
    for (number, state) in plan.states.iter().enumerate() {
        out += &format!("        // {}\n        {number} => match c {{\n", state.name);
        out.extend(state.branches.iter().map(|each| branch(plan, each)));
        if !state.is_total {
            out += "            _ => None,\n";
        }
        out += "        },\n";
    }
    out + "        _ => None,\n    }\n}\n"
}

fn branch(plan: &Plan, Branch { ranges, target, output }: &Branch) -> String {
    let between = |first, last| format!("{first:?}..={last:?}");
    let pattern = alternatives(ranges, |c| format!("{c:?}"), between).join(" | ");
    let (indent, name) = ("            ", &plan.states[*target].name);
    if output.is_empty() {
        return format!("{indent}{pattern} => Some({target}), // {name}\n");
    }
    let put = |piece: &OutputPiece| match piece {
        OutputPiece::Text(text) => format!("{indent}    *output += {text:?};\n"),
        OutputPiece::Same => format!("{indent}    output.push(c);\n"),
    };
    let writes: String = output.iter().map(put).collect();
    format!("{indent}{pattern} => {{\n{writes}{indent}    Some({target}) // {name}\n{indent}}}\n")
}

fn is_accepting(plan: &Plan) -> String {
    let arms: String = (plan.accepting())
        .map(|(number, state)| format!("        {number} => true, // {}\n", state.name))
        .collect();
    format!(
        "\nfn is_accepting(state: usize) -> bool {{\n    match state {{\n{arms}        _ => \
         false,\n    }}\n}}\n"
    )
}

const ACCEPTOR_RUN: &str = r#"
/// Whether `word` is in the language.
pub fn accepts(word: &str) -> bool {
    word.chars().try_fold(START, step).is_some_and(is_accepting)
}

fn run(input: impl BufRead, out: &mut impl Write) -> io::Result<()> {
    for line in input.split(b'\n') {
        let line = line?;
        let word = line.strip_suffix(b"\r").unwrap_or(&line);
        if std::str::from_utf8(word).is_ok_and(accepts) {
            out.write_all(word)?;
            out.write_all(b"\n")?;
        }
    }
    Ok(())
}
"#;

const MACHINE_RUN: &str = r#"
fn run(mut input: impl BufRead, out: &mut impl Write) -> io::Result<()> {
    let (mut state, mut number) = (START, 0u64);
    let (mut line, mut output) = (Vec::new(), String::new());
    out.write_all(OPENING.as_bytes())?;
    while input.read_until(b'\n', &mut line)? > 0 {
        number += 1;
        let valid = line.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        for c in valid.chars() {
            state = step(state, c, &mut output).ok_or_else(|| {
                let missing = format!("state {state} has no edge for U+{:04X}", c as u32);
                io::Error::other(format!("line {number}: {missing}"))
            })?;
            out.write_all(output.as_bytes())?;
            output.clear();
        }
        if valid.len() < line.len() {
            return Err(io::Error::other(format!("line {number} is not UTF-8")));
        }
        line.clear();
    }
    Ok(())
}
"#;

const MAIN: &str = r#"
fn main() {
    let mut out = io::stdout().lock();
    match run(io::stdin().lock(), &mut out).and(out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            std::process::exit(2);
        }
        _ => {}
    }
}
"#;
