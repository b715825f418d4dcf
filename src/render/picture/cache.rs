//! Pictures that are kept, since many students draw the same and most keys change no picture.

use super::layout::Layout;
use super::svg;
use crate::automata::{Budget, Limit, StateDiagram};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// When the pictures and their keys pass this size, all are dropped.
const MAX_BYTES: usize = 16 << 20;

/// A diagram with more states and edges is not worth making a key of.
const MAX_PARTS: usize = 1_000;

/// Its clones share their pictures.
#[derive(Clone, Default)]
pub struct PictureCache(Arc<Mutex<KeptPictures>>);

#[derive(Default)]
struct KeptPictures {
    /// By diagram: the SVG, and the steps that drawing it took.
    pictures: FxHashMap<String, (String, u64)>,
    bytes: usize,
}

impl PictureCache {
    /// The same as [`super::svg()`]. A kept picture is charged the steps that it first took, so
    /// that what was drawn earlier never decides where a budget ends.
    pub fn svg(&self, diagram: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
        let draw = || Ok(svg::write(&Layout::of(diagram, budget)?));
        if diagram.states.len() + diagram.edges.len() > MAX_PARTS {
            return draw();
        }
        // Positions are floats, which cannot be hashed as they are.
        let key = format!("{diagram:?}");
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((picture, steps)) = kept.pictures.get(&key) {
            budget.tick(usize::try_from(*steps).unwrap_or(usize::MAX))?;
            return Ok(picture.clone());
        }
        let before = budget.steps();
        let picture = draw()?;
        if kept.bytes > MAX_BYTES {
            *kept = KeptPictures::default();
        }
        kept.bytes += key.len() + picture.len();
        kept.pictures.insert(key, (picture.clone(), budget.steps() - before));
        Ok(picture)
    }
}
