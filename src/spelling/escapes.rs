//! Backslash escapes, which quotes, regexes and the labels in files share.

/// The character that an escape stands for and the bytes it takes, given what follows the
/// backslash. Any character but an ASCII letter or digit stands for itself.
pub fn escape(rest: &str) -> Option<(char, usize)> {
    let from_hex = |digits: &str, length| {
        let is_hex = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        Some((char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_hex)?)?, length))
    };
    match rest.chars().next()? {
        'n' => Some(('\n', 1)),
        't' => Some(('\t', 1)),
        'r' => Some(('\r', 1)),
        'f' => Some(('\x0c', 1)),
        'v' => Some(('\x0b', 1)),
        '0' => Some(('\0', 1)),
        'x' => from_hex(rest.get(1..3)?, 3),
        'u' if rest.starts_with("u{") => {
            let close = rest.bytes().take(10).position(|byte| byte == b'}')?;
            from_hex(&rest[2..close], close + 1)
        }
        'u' => from_hex(rest.get(1..5)?, 5),
        c => (!c.is_ascii_alphanumeric()).then_some((c, c.len_utf8())),
    }
}

/// `text` with its escapes worked out, or where the first bad one is.
pub fn unescape(text: &str) -> Result<String, std::ops::Range<usize>> {
    let mut plain = String::new();
    let mut done = 0;
    while let Some(at) = text[done..].find('\\').map(|at| done + at) {
        let bad = at..text.ceil_char_boundary((at + 2).min(text.len()));
        let (c, length) = escape(&text[at + 1..]).ok_or(bad)?;
        plain.push_str(&text[done..at]);
        plain.push(c);
        done = at + 1 + length;
    }
    Ok(plain + &text[done..])
}

pub const ESCAPES_HELP: &str =
    r"the escapes are \n, \t, \r, \0, \x41 and \u{3b5}; write \\ for a backslash";
