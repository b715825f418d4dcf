//! A plan as C99.

use super::plan::{Branch, OutputPiece, Plan, alternatives};

pub fn write(plan: &Plan) -> String {
    let [title, job] = plan.summary();
    let mut out = format!("// {title}\n// {job}\n{HEADERS}");
    out += &format!("\nenum {{ START = {}, STUCK = -1 }};\n", plan.start);
    if plan.branches().any(|branch| branch.output.contains(&OutputPiece::Same)) {
        out += PUT_CHARACTER;
    }
    out += &step(plan);
    if plan.is_machine {
        let opening: String =
            plan.opening.iter().map(|piece| format!("\n    {}", put(piece))).collect();
        out + INPUT + MACHINE_MAIN_HEAD + &opening + MACHINE_MAIN_TAIL
    } else {
        out + &is_accepting(plan) + INPUT + ACCEPTOR_MAIN
    }
}

fn step(plan: &Plan) -> String {
    let writes = if plan.is_machine { " Writes the output on the way." } else { "" };
    let mut out = format!(
        "\n// The state after reading the code point c, or STUCK.{writes}\nstatic long step(long \
         state, long c) {{\n"
    );
    if plan.branches().next().is_none() {
        out += "    (void)c;\n";
    }
    out += "    switch (state) {\n";
    for (number, state) in plan.states.iter().enumerate() {
        out += &format!("    case {number}: // {}\n", state.name);
        out.extend(state.branches.iter().map(|each| branch(plan, each)));
        out += "        break;\n";
    }
    out + "    }\n    return STUCK;\n}\n"
}

fn branch(plan: &Plan, Branch { ranges, target, output }: &Branch) -> String {
    let between = |first, last| {
        let test = format!("c >= {} && c <= {}", character(first), character(last));
        if ranges.len() > 1 { format!("({test})") } else { test }
    };
    let test = alternatives(ranges, |c| format!("c == {}", character(c)), between).join(" || ");
    let go = format!("return {target}; // {}", plan.states[*target].name);
    if output.is_empty() {
        return format!("        if ({test}) {go}\n");
    }
    let writes: String =
        output.iter().map(|piece| format!("            {}\n", put(piece))).collect();
    format!("        if ({test}) {{\n{writes}            {go}\n        }}\n")
}

fn is_accepting(plan: &Plan) -> String {
    let mut cases: String = plan
        .accepting()
        .map(|(number, state)| format!("    case {number}: // {}\n", state.name))
        .collect();
    if !cases.is_empty() {
        cases += "        return true;\n";
    }
    format!(
        "\nstatic bool is_accepting(long state) {{\n    switch (state) {{\n{cases}    \
         default:\n        return false;\n    }}\n}}\n"
    )
}

fn put(piece: &OutputPiece) -> String {
    let OutputPiece::Text(text) = piece else { return "put_character(c);".to_owned() };
    // Octal, because a hexadecimal escape would swallow the digits after it.
    let spell = |byte: u8| match byte {
        b'\n' => r"\n".to_owned(),
        b'"' | b'\\' | b'?' => format!("\\{}", byte as char),
        b' '..=b'~' => (byte as char).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    let literal: String = text.bytes().map(spell).collect();
    format!("fwrite(\"{literal}\", 1, {}, stdout);", text.len())
}

fn character(c: char) -> String {
    match c {
        '\t' | '\n' | '\r' | ' '..='~' => format!("{c:?}"),
        _ => format!("0x{:X}", c as u32),
    }
}

const HEADERS: &str = "
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
";

const PUT_CHARACTER: &str = "
// Writes the code point c as UTF-8.
static void put_character(long c) {
    static const int lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    int rest = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
    putchar(lead[rest] | (int)(c >> 6 * rest));
    while (rest-- > 0) putchar(0x80 | (int)(c >> 6 * rest & 0x3F));
}
";

const INPUT: &str = r#"
// The code point at text[*at], moving *at past it; -1 if the bytes there are not UTF-8.
static long decode(const char *text, size_t length, size_t *at) {
    static const long least[] = {0, 0x80, 0x800, 0x10000};
    long c = (unsigned char)text[(*at)++];
    if (c < 0x80) return c;
    if (c < 0xC0 || c >= 0xF8) return -1;
    int rest = 1 + (c >= 0xE0) + (c >= 0xF0);
    c &= 0x3F >> rest;
    for (int i = 0; i < rest; i++) {
        if (*at == length || (text[*at] & 0xC0) != 0x80) return -1;
        c = c << 6 | (text[(*at)++] & 0x3F);
    }
    return c < least[rest] || c > 0x10FFFF || (c >= 0xD800 && c <= 0xDFFF) ? -1 : c;
}

static void fail(const char *message) {
    fflush(stdout);
    fprintf(stderr, "error: %s\n", message);
    exit(2);
}

// Reads a line, with its newline, into a buffer that grows. Returns its length: 0 at the end.
static size_t read_line(char **line, size_t *capacity) {
    size_t length = 0;
    for (int byte = 0; byte != '\n' && (byte = getchar()) != EOF;) {
        if (length == *capacity) {
            *capacity = 2 * length + 256;
            *line = realloc(*line, *capacity);
            if (!*line) fail("out of memory");
        }
        (*line)[length++] = (char)byte;
    }
    if (ferror(stdin)) fail("cannot read the input");
    return length;
}
"#;

const ACCEPTOR_MAIN: &str = r#"
// Whether the bytes of word are UTF-8 and spell a word of the language.
bool accepts(const char *word, size_t length) {
    long state = START;
    for (size_t at = 0; at < length && state != STUCK;) {
        long c = decode(word, length, &at);
        state = c < 0 ? STUCK : step(state, c);
    }
    return is_accepting(state);
}

int main(void) {
    char *line = NULL;
    size_t capacity = 0, length;
    while ((length = read_line(&line, &capacity)) > 0) {
        if (line[length - 1] == '\n') length--;
        if (length > 0 && line[length - 1] == '\r') length--;
        if (accepts(line, length)) {
            fwrite(line, 1, length, stdout);
            putchar('\n');
        }
    }
    free(line);
    if (fflush(stdout) != 0 || ferror(stdout)) fail("cannot write the output");
    return 0;
}
"#;

const MACHINE_MAIN_HEAD: &str = "
int main(void) {
    char *line = NULL;
    size_t capacity = 0, length;
    long state = START;";

const MACHINE_MAIN_TAIL: &str = r#"
    for (long number = 1; (length = read_line(&line, &capacity)) > 0; number++) {
        for (size_t at = 0; at < length;) {
            char message[100];
            long c = decode(line, length, &at);
            if (c < 0) {
                sprintf(message, "line %ld is not UTF-8", number);
                fail(message);
            }
            long next = step(state, c);
            if (next == STUCK) {
                sprintf(message, "line %ld: state %ld has no edge for U+%04lX", number, state,
                        (unsigned long)c);
                fail(message);
            }
            state = next;
        }
    }
    free(line);
    if (fflush(stdout) != 0 || ferror(stdout)) fail("cannot write the output");
    return 0;
}
"#;
