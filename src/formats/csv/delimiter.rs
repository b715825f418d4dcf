//! Tells which sign parts the cells of a table, for transition tables and gradebooks alike.

/// In rising order of preference, since a cell like `p,q` has commas of its own.
const DELIMITERS: [u8; 4] = [b'|', b',', b';', b'\t'];

/// So many rows are looked at.
const SAMPLE_ROWS: usize = 50;

/// The number of rows that have `delimiter` outside quotes and braces, and the fewest in any.
fn spread(text: &str, delimiter: u8) -> (usize, Option<usize>) {
    let mut counts = vec![0];
    let (mut is_quoted, mut is_braced, mut may_open_quote) = (false, false, true);
    for byte in text.bytes() {
        match byte {
            b'"' if is_quoted || may_open_quote => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'\n' | b'\r' if counts.len() > SAMPLE_ROWS => break,
            b'\n' | b'\r' => {
                counts.push(0);
                is_braced = false;
            }
            b'{' | b'}' => is_braced = byte == b'{',
            _ => {
                *counts.last_mut().expect("a row is open") +=
                    usize::from(byte == delimiter && !is_braced)
            }
        }
        may_open_quote = DELIMITERS.contains(&byte) || b"\" \r\n".contains(&byte);
    }
    counts.retain(|&count| count > 0);
    (counts.len(), counts.into_iter().min())
}

/// The delimiter, and the length of the line `sep=;` by which Excel may name it.
pub fn delimiter_of(text: &str) -> (u8, usize) {
    if let [b's', b'e', b'p', b'=', named, after, ..] = text.as_bytes()
        && (DELIMITERS.contains(named) || b"\r\n".contains(after))
        && let Some(end) = text.find('\n')
    {
        return (*named, end + 1);
    }
    let likeliest = DELIMITERS.into_iter().max_by_key(|&sign| spread(text, sign));
    (likeliest.expect("there are delimiters"), 0)
}
