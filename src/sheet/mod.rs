//! Cells, their dependencies, undo and background evaluation.
