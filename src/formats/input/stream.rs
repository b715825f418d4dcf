//! An input whose head can be looked at before it is read, whole or in blocks of lines.

use super::encoding::{self, LineDecoder};
use crate::automata::{Budget, Limit};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::messages::{FileMessage, FormatError};
use std::io::Read;

/// Small enough to stay in the cache between reading, checking and parsing.
const BLOCK: usize = 1 << 16;

/// For formats that are parsed whole, into trees many times their size.
const MAX_DOCUMENT: usize = 256 << 20;
/// Keeps every offset into what was read within 32 bits.
const MAX_STREAM: usize = 2 << 30;
/// A line is held whole. The longest real ones list thousands of start states.
pub const MAX_LINE: usize = 64 << 20;
pub const LONG_LINE: Limit = Limit::Size("bytes in a line", MAX_LINE);

pub struct InputStream<'a> {
    input: &'a mut dyn Read,
    /// Read, and not yet handed on.
    pending: Vec<u8>,
    total: usize,
    ended: bool,
}

impl<'a> InputStream<'a> {
    pub fn open(input: &'a mut dyn Read, budget: &Budget) -> Result<InputStream<'a>, FormatError> {
        let mut source = InputStream { input, pending: Vec::new(), total: 0, ended: false };
        source.read_block(budget)?;
        encoding::refuse_known_binary(&source.pending)?;
        if encoding::utf16_kind(&source.pending).is_some() {
            source.read_rest(budget)?;
            source.pending = encoding::decode_as_written(&source.pending)?.0.into_bytes();
        } else if source.pending.starts_with(encoding::UTF8_MARK) {
            source.pending.drain(..encoding::UTF8_MARK.len());
        }
        if memchr::memchr(0, &source.pending).is_some() {
            LineDecoder::default().decode(&source.pending)?;
        }
        Ok(source)
    }

    /// The first bytes, in an encoding that extends ASCII.
    pub fn head(&self) -> &[u8] {
        &self.pending[..self.pending.len().min(BLOCK)]
    }

    /// Blocks are always filled, so that where they end does not depend on how a pipe delivers.
    fn read_block(&mut self, budget: &Budget) -> Result<(), FormatError> {
        self.pending.reserve(BLOCK);
        let mut block = Read::take(&mut *self.input, BLOCK as u64);
        let count = block.read_to_end(&mut self.pending).map_err(|error| {
            let help = "check that it is an ordinary file that you may read";
            let message = format!("the file cannot be read: {error}");
            FileMessage::new(Code::UnreadableFile, message, help)
        })?;
        self.total += count;
        self.ended = count < BLOCK;
        if self.total > MAX_STREAM {
            return Err(Limit::Size("bytes in a file", MAX_STREAM).into());
        }
        budget.tick(count / 4)?;
        // Decoding makes up to two more copies.
        Ok(budget.check_size(0, self.pending.len().saturating_mul(3))?)
    }

    fn read_rest(&mut self, budget: &Budget) -> Result<(), FormatError> {
        while !self.ended {
            self.read_block(budget)?;
            if self.total > MAX_DOCUMENT {
                return Err(Limit::Size("bytes in a file", MAX_DOCUMENT).into());
            }
        }
        Ok(())
    }

    pub fn into_text(self, context: &ReadContext) -> Result<String, FormatError> {
        let written = self.into_text_as_written(context)?;
        Ok(encoding::normalised(written.into())?.into_owned())
    }

    pub fn into_text_as_written(mut self, context: &ReadContext) -> Result<String, FormatError> {
        self.read_rest(context.budget)?;
        let (text, warning) = encoding::decode_as_written(&self.pending)?;
        warning.into_iter().for_each(|warning| context.add_warning(warning));
        Ok(text)
    }

    /// Hands on all the text, in blocks of lines that each end in `\n`.
    pub fn each_block(
        mut self,
        context: &ReadContext,
        mut visit: impl FnMut(&str) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        let mut decoder = LineDecoder::default();
        let mut searched = 0;
        while !self.ended {
            // A `\r` at the very end may be half of a `\r\n`.
            let settled = self.pending.strip_suffix(b"\r").unwrap_or(&self.pending);
            match memchr::memrchr2(b'\n', b'\r', &settled[searched..]) {
                Some(end) => {
                    let cut = searched + end + 1;
                    searched = settled.len() - cut;
                    visit(&decoder.decode(&self.pending[..cut])?)?;
                    self.pending.drain(..cut);
                }
                None if settled.len() > MAX_LINE => return Err(LONG_LINE.into()),
                None => searched = settled.len(),
            }
            self.read_block(context.budget)?;
        }
        if self.pending.last().is_some_and(|&last| last != b'\n') {
            self.pending.push(b'\n');
        }
        visit(&decoder.decode(&self.pending)?)?;
        decoder.warning().into_iter().for_each(|warning| context.add_warning(warning));
        Ok(())
    }
}
