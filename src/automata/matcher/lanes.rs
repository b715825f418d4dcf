//! The inner loop. Each step of a DFA waits for the last one's table look-up, so several stretches
//! of lines are run at once, and the processor overlaps their waits.

use super::lazy::{Fixed, LazyDfa, Row, UNKNOWN};
use memchr::memchr;

/// Enough to cover the wait for a look-up, and few enough to stay in registers.
pub const LANES: usize = 6;

/// The bytes that each lane reads between looks at where it has got to.
const STRIDE: usize = 32;

/// Takes the lines that match, each by the place of its `\n`. Those of one lane come in order, and
/// lie before those of the next lane.
pub trait MatchSink {
    /// Bit `i` of `ends` stands for the place `base + i`.
    fn add(&mut self, lane: usize, base: usize, ends: u32);
}

impl MatchSink for usize {
    #[inline]
    fn add(&mut self, _: usize, _: usize, ends: u32) {
        *self += ends.count_ones() as usize;
    }
}

impl MatchSink for [Vec<usize>; LANES] {
    #[inline]
    fn add(&mut self, lane: usize, base: usize, mut ends: u32) {
        while ends != 0 {
            self[lane].push(base + ends.trailing_zeros() as usize);
            ends &= ends - 1;
        }
    }
}

/// The place after the `\n` of the line that has the byte at `place`, or the end of `text`.
pub fn line_end(text: &[u8], place: usize) -> usize {
    text.get(place..).and_then(|rest| memchr(b'\n', rest)).map_or(text.len(), |at| place + at + 1)
}

/// The rows that each lane passes through.
#[inline]
fn run_blindly(
    dfa: &LazyDfa,
    mut rows: [Row; LANES],
    bytes: [&[u8; STRIDE]; LANES],
    trails: &mut [[Row; STRIDE]; LANES],
) {
    let table = &dfa.table[..];
    let columns = &dfa.columns;
    for step in 0..STRIDE {
        for lane in 0..LANES {
            let column = columns[usize::from(bytes[lane][step])];
            rows[lane] = table[rows[lane] as usize + usize::from(column)];
            trails[lane][step] = rows[lane];
        }
    }
}

/// A bit for each step of `trail` that is in `row`. The optimiser makes vector compares of the
/// first half only if it cannot mix it with the second.
#[inline]
fn steps_in(trail: &[Row; STRIDE], row: Row) -> u32 {
    const GATHER_LOW_BITS: u64 = 0x0102_0408_1020_4080;
    let flags = std::hint::black_box(trail.map(|step| u8::from(step == row)));
    let eights = flags.as_chunks().0.iter().map(|&eight| u64::from_le_bytes(eight));
    eights
        .rev()
        .fold(0, |bits, eight| bits << 8 | (eight.wrapping_mul(GATHER_LOW_BITS) >> 56) as u32)
}

impl LazyDfa {
    /// The place of the `\n` of a line that is decided in `row`. After a lost line it also passes
    /// those that are lost at once, while they are long enough for that to beat reading them.
    fn skip(&self, lines: &[u8], place: usize, row: Row) -> usize {
        let mut end = line_end(lines, place);
        let mut pays = row == self.fixed(Fixed::Lost) && end - place >= STRIDE;
        while pays && self.is_lost_at_once(&lines[end..]) {
            let begin = end;
            end = line_end(lines, begin);
            pays = end - begin >= STRIDE;
        }
        end - 1
    }

    fn is_lost_at_once(&self, line: &[u8]) -> bool {
        let mut row = self.fixed(Fixed::Start);
        line.iter().take(STRIDE / 4).take_while(|&&byte| byte != b'\n').any(|&byte| {
            row = self.known_after(row, byte);
            row == self.fixed(Fixed::Lost)
        })
    }

    /// Runs over `lines`, which all end in `\n`.
    pub fn run(&mut self, lines: &[u8], sink: &mut impl MatchSink) {
        let bound = |lane| if lane == 0 { 0 } else { line_end(lines, lines.len() / LANES * lane) };
        let mut places: [usize; LANES] = std::array::from_fn(bound);
        let ends: [usize; LANES] =
            std::array::from_fn(|lane| places.get(lane + 1).copied().unwrap_or(lines.len()));
        let mut rows = [self.fixed(Fixed::Start); LANES];
        let mut trails = [[UNKNOWN; STRIDE]; LANES];
        let after_match = self.fixed(Fixed::AfterMatch);
        loop {
            let stretches: [_; LANES] =
                std::array::from_fn(|lane| lines[places[lane]..ends[lane]].first_chunk::<STRIDE>());
            if stretches.iter().flatten().count() < 2 {
                break;
            }
            // A lane that has run out idles, which costs less than running the others one by one.
            let bytes = stretches.map(|stretch| stretch.unwrap_or(&[0; STRIDE]));
            run_blindly(self, rows, bytes, &mut trails);
            let mut unfinished = 0u32;
            for lane in (0..LANES).filter(|&lane| stretches[lane].is_some()) {
                let row = trails[lane][STRIDE - 1];
                if row == UNKNOWN {
                    unfinished |= 1 << lane;
                    continue;
                }

                sink.add(lane, places[lane], steps_in(&trails[lane], after_match));
                rows[lane] = row;
                places[lane] += STRIDE;
                if self.is_decided(row) {
                    places[lane] = self.skip(&lines[..ends[lane]], places[lane], row);
                }
            }
            while unfinished != 0 {
                let lane = unfinished.trailing_zeros() as usize;
                self.run_lane(&lines[..places[lane] + STRIDE], places[lane], &mut rows, lane, sink);
                places[lane] += STRIDE;
                unfinished &= unfinished - 1;
            }
        }
        for lane in 0..LANES {
            self.run_lane(&lines[..ends[lane]], places[lane], &mut rows, lane, sink);
        }
    }

    /// Runs one lane from `place` to the end of `text`, working out the table as it goes.
    #[inline]
    pub fn run_lane(
        &mut self,
        text: &[u8],
        mut place: usize,
        rows: &mut [Row],
        lane: usize,
        sink: &mut impl MatchSink,
    ) {
        let mut row = rows[lane];
        while let Some(&byte) = text.get(place) {
            row = self.advance(row, rows, lane, byte);
            if row <= self.fixed(Fixed::AfterMatch) {
                if self.is_decided(row) {
                    place += memchr(b'\n', &text[place + 1..]).unwrap_or(text.len());
                } else {
                    sink.add(lane, place, 1);
                }
            }
            place += 1;
        }
        rows[lane] = row;
    }
}
