//! Session files: a sheet and its view, as RON that people can read, edit and compare.
//!
//! `encoding` turns a file's bytes into text, `read` and `write` hold the format, `comments`
//! carries a file's comments from one to the other, and `save` replaces a file without losing it.
//! `table` reads CSV files, and `page` exported pages.
//! `user_folders` keeps what belongs to the user and not to a sheet: `preferences` and `recovery` files.

mod comments;
mod encoding;
pub mod examples;
mod lexer;
mod page;
mod preferences;
mod read;
mod recovery;
mod save;
mod signals;
mod syntax_error;
mod table;
#[cfg(test)]
mod tests;
mod user_folders;
mod version1;
mod write;

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use encoding::{decode, is_utf16};
pub use preferences::{Preferences, Theme};
pub use recovery::{Abandoned, Recovery};
pub use save::{SaveError, write_atomically, write_atomically_with};
pub use user_folders::UserFolders;

use crate::engine::flash::System;
use crate::explore::View;
use crate::lang::syntax::lines;
use crate::sheet::Sheet;

/// The newest version of the format. It is written only when version 1 cannot hold the session.
const VERSION: u64 = 2;

pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// A cell of two bytes takes thousands once it is evaluated and shown.
pub const MAX_CELLS: usize = 250_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Session {
    pub sheet: Sheet,
    pub view: Option<View>,
}

#[derive(Debug)]
pub struct Loaded {
    pub session: Session,
    pub hash: ContentHash,
    /// The file is a page or a table, or has a cell on each line, and is not one to save a session over.
    pub is_plain_text: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {cause}", path.display())]
pub struct LoadError {
    pub path: PathBuf,
    pub cause: Unreadable,
}

/// Why bytes are not a session.
#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("{}", describe(.0))]
    Io(#[from] io::Error),
    #[error("too large: a file may have at most 64 MiB")]
    TooLarge,
    #[error("too large: a file may have at most 250,000 cells")]
    TooManyCells,
    #[error("too large: a table may have at most 2,000,000 rows")]
    TooManyRows,
    #[error("a quote in the row that starts on line {line} is never closed")]
    UnclosedQuote { line: u64 },
    #[error("it is not a text file")]
    Binary,
    #[error(
        "line {line} is not valid {encoding}; the file is damaged, cut off, or in two encodings"
    )]
    Misencoded { line: usize, encoding: &'static str },
    #[error(
        "this web page holds no session: it was exported with its answers or sources hidden, or \
         not by Mediant"
    )]
    PageWithoutSession,
    #[error("the session inside this web page is damaged or cut off")]
    DamagedPage,
    #[error("it is empty")]
    Empty,
    #[error("it is cut off: it ends at line {line}, before the session does")]
    CutOff { line: usize },
    #[error(
        "it is version {0} of the format, from a newer Mediant; this one reads up to version {VERSION}"
    )]
    Newer(u64),
    #[error("line {line}, column {column}: {message}")]
    Malformed { line: usize, column: usize, message: String },
    #[error("{cause}; a save may have been cut short, and left a backup in {}", backup.display())]
    HasBackup { cause: Box<Self>, backup: PathBuf },
}

impl Session {
    /// Reads a session, an exported page, a CSV or TSV table, or a text file with a cell on each line.
    pub fn load(path: &Path) -> Result<Loaded, LoadError> {
        let load = || {
            let bytes = read_limited(File::open(path)?)?;
            let text = decode(&bytes)?;
            let is_named =
                |ending| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending));
            let is_plain_text = !is_named("ron") && !read::looks_like_session(&text);
            let session = if !is_plain_text {
                Self::from_ron(&text)?
            } else if is_named("html") || is_named("htm") || page::looks_like_page(&text) {
                Self::from_page(&text)?
            } else if (is_named("csv") || is_named("tsv"))
                && let Some(sheet) = table::read(&text, is_named("tsv"))?
            {
                Self { sheet, view: None }
            } else {
                Self::from_lines(&text)?
            };
            Ok(Loaded { session, hash: ContentHash::of(&bytes), is_plain_text })
        };
        let with_backup = |cause| match (cause, save::backup_of(path)) {
            (cause @ Unreadable::Io(_), _) | (cause, None) => cause,
            (cause, Some(backup)) => Unreadable::HasBackup { cause: Box::new(cause), backup },
        };
        load().map_err(|cause| LoadError { path: path.to_owned(), cause: with_backup(cause) })
    }

    fn from_lines(text: &str) -> Result<Self, Unreadable> {
        let cells: Vec<String> = lines(text).take(MAX_CELLS + 1).collect();
        check_cells(cells.len())?;
        Ok(Self { sheet: Sheet::of(System::default(), cells), view: None })
    }

    /// Writes the session, unless the file says just the same: then it keeps its own layout.
    pub fn save(&self, path: &Path) -> Result<ContentHash, SaveError> {
        if path.is_file()
            && let Ok(Loaded { session, hash, is_plain_text: false }) = Self::load(path)
            && session == *self
        {
            return Ok(hash);
        }
        let unreadable = |cause| SaveError::new(path, io::Error::other(cause));
        check_cells(self.sheet.cells.len()).map_err(unreadable)?;
        let text = self.to_ron();
        if text.len() as u64 > MAX_FILE_BYTES {
            return Err(unreadable(Unreadable::TooLarge));
        }
        write_atomically(path, text.as_bytes())?;
        Ok(ContentHash::of(text.as_bytes()))
    }
}

fn check_cells(count: usize) -> Result<(), Unreadable> {
    if count <= MAX_CELLS { Ok(()) } else { Err(Unreadable::TooManyCells) }
}

/// A hash of what a file held when it was read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ContentHash(u64);

impl ContentHash {
    fn of(bytes: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(bytes);
        Self(hasher.finish())
    }

    /// Whether saving at `path` would write over something that has not been seen.
    pub fn has_changed(&self, path: &Path) -> bool {
        let now = || read_limited(File::open(path).ok()?).ok();
        path.is_file() && now().is_none_or(|bytes| Self::of(&bytes) != *self)
    }
}

/// All of `source`, unless that is more than a file may hold.
pub fn read_limited(source: impl Read) -> Result<Vec<u8>, Unreadable> {
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(Unreadable::TooLarge) } else { Ok(bytes) }
}

/// An error of the operating system, in plain words.
pub fn describe(error: &io::Error) -> String {
    let words = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder",
        io::ErrorKind::PermissionDenied => "permission is denied",
        io::ErrorKind::IsADirectory => "it is a folder",
        io::ErrorKind::ReadOnlyFilesystem => "the disk is read-only",
        io::ErrorKind::StorageFull => "the disk is full",
        _ => return error.to_string(),
    };
    words.to_owned()
}
