//! A view names its cell by position, which must follow the cell as others come and go.

use std::collections::HashMap;

use crate::explore::{Subject, View, Visualiser};
use crate::sheet::{CellId, Sheet};

/// The cell that each visualiser is pinned to, and the subject that the view last had for it.
#[derive(Default)]
pub struct Pins(HashMap<Visualiser, (CellId, Subject)>);

impl Pins {
    /// While its cell is deleted a visualiser follows the selection, and undoing pins it again.
    pub fn keep(&mut self, view: &mut View, sheet: &Sheet) {
        for visualiser in Visualiser::ALL {
            let subject = view.subject_mut(visualiser);
            let id = match (self.0.remove(&visualiser), &*subject) {
                (Some((id, was)), now) if was == *now => Some(id),
                (_, Subject::Cell(position)) => {
                    sheet.cells.get(position.wrapping_sub(1)).map(|cell| cell.id)
                }
                _ => None,
            };
            if let Some(id) = id {
                let index = sheet.index_of(id);
                *subject = index.map_or(Subject::Selection, |index| Subject::Cell(index + 1));
                self.0.insert(visualiser, (id, subject.clone()));
            }
        }
    }
}
