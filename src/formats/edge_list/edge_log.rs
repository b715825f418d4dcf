//! A run-length encoded list of edges, in the order of the file. It takes little more space than
//! their targets do.

use super::states::StateKey;
use crate::automata::bytes_of;
use std::ops::Range;

/// Targets are kept in segments, so that they never move and can be freed while the table grows.
const SEGMENT: usize = 1 << 17;

/// Consecutive states whose edges have the same labels in the same order. A complete table or a
/// chain is a single run.
struct SourceRun {
    sources: Range<StateKey>,
    labels: Range<u32>,
}

#[derive(Default)]
pub struct EdgeLog {
    runs: Vec<SourceRun>,
    /// Those of each run, and then those of the open row.
    labels: Vec<u32>,
    open_source: StateKey,
    full_segments: Vec<Vec<StateKey>>,
    segment: Vec<StateKey>,
}

impl EdgeLog {
    #[inline]
    pub fn add(&mut self, from: StateKey, label: u32, to: StateKey) {
        if from != self.open_source {
            self.close_row();
            self.open_source = from;
        }
        if self.segment.len() == SEGMENT {
            let full = std::mem::replace(&mut self.segment, Vec::with_capacity(SEGMENT));
            self.full_segments.push(full);
        }
        self.labels.push(label);
        self.segment.push(to);
    }

    /// Must follow the last edge.
    #[inline]
    pub fn close_row(&mut self) {
        let row_start = self.runs.last().map_or(0, |run| run.labels.end);
        let (closed, row) = self.labels.split_at(row_start as usize);
        match self.runs.last_mut() {
            _ if row.is_empty() => {}
            Some(run)
                if run.sources.end == self.open_source
                    && closed[run.labels.start as usize..].iter().eq(row) =>
            {
                run.sources.end += 1;
                self.labels.truncate(row_start as usize);
            }
            _ => self.runs.push(SourceRun {
                sources: self.open_source..self.open_source + 1,
                labels: row_start..self.labels.len() as u32,
            }),
        }
    }

    pub fn len(&self) -> usize {
        self.full_segments.len() * SEGMENT + self.segment.len()
    }

    pub fn runs(&self) -> impl Iterator<Item = (Range<StateKey>, &[u32])> + Clone {
        self.runs.iter().map(|run| {
            (run.sources.clone(), &self.labels[run.labels.start as usize..run.labels.end as usize])
        })
    }

    pub fn targets(&self) -> impl Iterator<Item = StateKey> + Clone {
        self.full_segments.iter().chain([&self.segment]).flatten().copied()
    }

    pub fn take_targets(&mut self) -> impl Iterator<Item = StateKey> + use<> {
        self.full_segments.push(std::mem::take(&mut self.segment));
        std::mem::take(&mut self.full_segments).into_iter().flatten()
    }

    /// The source, label and target of each edge.
    pub fn edges(&self) -> impl Iterator<Item = (StateKey, u32, StateKey)> {
        let heads = self.runs().flat_map(|(sources, labels)| {
            sources.flat_map(move |from| labels.iter().map(move |&label| (from, label)))
        });
        heads.zip(self.targets()).map(|((from, label), to)| (from, label, to))
    }

    pub fn heap_bytes(&self) -> usize {
        bytes_of(&self.runs) + bytes_of(&self.labels) + size_of::<StateKey>() * self.len()
    }
}
