//! SWAR scanning (SIMD within a register): reads short fields eight bytes at a time, with no branch
//! that depends on their length. Each function gives up on anything unusual, which is left to a
//! format's plain parser.

const ONES: u64 = u64::MAX / 0xFF;
const HIGH_BITS: u64 = ONES * 0x80;

#[inline]
fn eight_bytes(bytes: &[u8], at: usize) -> Option<u64> {
    bytes.get(at..)?.first_chunk().map(|chunk| u64::from_le_bytes(*chunk))
}

/// A numeral of up to seven digits with no leading zero, the byte after it, and the next offset.
#[inline]
pub fn number(bytes: &[u8], at: usize) -> Option<(u32, u8, usize)> {
    let chunk = eight_bytes(bytes, at)?;
    let digits = chunk ^ (ONES * u64::from(b'0'));
    let not_digits = (digits.wrapping_add(ONES * (0x80 - 10)) | digits) & HIGH_BITS;
    let length = not_digits.trailing_zeros() / 8;
    if length == 0 || length == 8 || (digits as u8 == 0 && length > 1) {
        return None;
    }
    // Each multiplication joins neighbours: digits into pairs, then into fours, then all eight.
    let digits = digits << (64 - 8 * length);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    let value = fours.wrapping_mul(10_000 << 32 | 1) >> 32;
    Some((value as u32, (chunk >> (8 * length)) as u8, at + length as usize + 1))
}

/// The one to seven bytes before `end`, as [`packed`] gives them, and the offset after `end`.
#[inline]
pub fn short_field(bytes: &[u8], at: usize, end: u8) -> Option<(u64, usize)> {
    let chunk = eight_bytes(bytes, at)?;
    let others = chunk ^ (ONES * u64::from(end));
    let length = (others.wrapping_sub(ONES) & !others & HIGH_BITS).trailing_zeros() / 8;
    (1..8).contains(&length).then(|| (chunk & ((1 << (8 * length)) - 1), at + length as usize + 1))
}

/// A short text as a number. Decoded text has no zero byte, so no two texts share one.
pub fn packed(text: &str) -> Option<u64> {
    let pack = || text.bytes().rev().fold(0, |sum, byte| sum << 8 | u64::from(byte));
    (text.len() < 8).then(pack)
}

/// The line that begins at `at`, and the offset of the next.
pub fn line(block: &str, at: usize) -> (&str, usize) {
    let rest = &block[at..];
    let length = memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
    (&rest[..length], at + length + 1)
}
