//! Cuts a text of several lines into cells.

use super::cursor::{Cursor, is_line_break};
use super::{TokenKind, tokens};

/// Whether `line` ends in a backslash that carries its cell on to the next line.
pub fn is_wrapped(line: &str) -> bool {
    let ends_in_comment =
        || tokens(line).last().is_some_and(|last| last.kind == TokenKind::Comment);
    line.trim_end().ends_with('\\') && !ends_in_comment()
}

/// A cell for each line that is not blank, with wrapped lines kept together.
pub fn lines(text: &str) -> impl Iterator<Item = String> {
    let is_blank = |line: &&str| Cursor::new(line, 0).all(char::is_whitespace);
    let mut lines = text.split("\r\n").flat_map(|part| part.split(is_line_break));
    std::iter::from_fn(move || {
        let mut line = lines.find(|line| !is_blank(line))?;
        let mut cell = line.trim().to_owned();
        while is_wrapped(line)
            && let Some(next) = lines.next().filter(|line| !is_blank(line))
        {
            line = next;
            cell.extend(["\n", line.trim()]);
        }
        Some(cell)
    })
}

/// Like [`lines`], but a bracket that a later line closes keeps those lines in one cell, so
/// that a matrix can be pasted as it is laid out. One that is never closed swallows nothing.
pub fn split_cells(pasted: &str) -> Vec<String> {
    let lines: Vec<String> = lines(pasted).collect();
    let mut last_line: Vec<usize> = (0..lines.len()).collect();
    let mut open = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        for token in tokens(line) {
            if token.kind == TokenKind::Open {
                open.push(index);
            } else if token.kind == TokenKind::Close
                && let Some(first) = open.pop()
            {
                last_line[first] = index;
            }
        }
    }
    let mut cells = Vec::new();
    let (mut first, mut last) = (0, 0);
    for (index, reach) in last_line.into_iter().enumerate() {
        last = last.max(reach);
        if last == index {
            cells.push(lines[first..=last].join("\n"));
            first = index + 1;
        }
    }
    cells
}
