//! Writes a file so that a crash or a full disk loses nothing, and only its contents change.
//!
//! The new contents go to a temporary file that takes on the old one's owner, permissions and
//! attributes, and is renamed over it. Where that cannot keep them all, or the file has a second
//! name, or its folder is read-only, the file is overwritten in place behind a backup.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

use super::describe;
use super::signals::DeferredSignals;
use super::user_folders::UserFolders;

/// As many links as an operating system follows before it suspects a loop.
const MAX_LINKS: usize = 40;

const TEMPORARY_PREFIX: &str = ".mediant-";
const TEMPORARY_SUFFIX: &str = ".tmp";
const BACKUP_SUFFIX: &str = ".bak";

/// A temporary file this old, which no writer has locked, was left by a crash.
const STALE_AFTER: Duration = Duration::from_secs(60);

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {}", path.display(), describe(cause))]
pub struct SaveError {
    pub path: PathBuf,
    pub cause: io::Error,
}

impl SaveError {
    pub(crate) fn new(path: &Path, cause: io::Error) -> Self {
        Self { path: path.to_owned(), cause }
    }
}

/// Makes `bytes` the contents of `path`, or fails and leaves the file as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    write_atomically_with(path, |file| file.write_all(bytes))
}

/// Like [`write_atomically`], for contents too long to hold in memory.
pub fn write_atomically_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), SaveError> {
    replace(path, fill).map_err(|cause| SaveError::new(path, cause))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let old = match fs::metadata(path) {
        // A pipe or a device cannot be replaced, and a folder refuses this with its own error.
        Ok(old) if !old.is_file() => return buffered(&File::create(path)?, fill),
        Ok(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        // A rename asks only the folder's permission, so opening the file asks for its own.
        Ok(_) => Some(File::options().write(true).open(path)?),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = followed(path);
    let signals = DeferredSignals::new();
    let fill = |file: &File| {
        buffered(file, |output| fill(&mut signals.interruptible(output)))?;
        file.sync_all()
    };
    let Some(old) = old else {
        let new = temporary_in(folder_of(&target), File::options())?;
        fill(new.as_file())?;
        return Ok(rename(new, &target)?);
    };
    let Ok(mut new) = temporary_in(folder_of(&target), private()) else {
        let mut new = tempfile::tempfile()?;
        fill(&new)?;
        return overwrite(&target, &old, &mut new);
    };
    fill(new.as_file())?;
    if can_stand_in(new.as_file(), &old) {
        match rename(new, &target) {
            Ok(()) => return Ok(()),
            Err(refused) => new = refused.file,
        }
    }
    overwrite(&target, &old, new.as_file_mut())
}

fn buffered(file: &File, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut output = BufWriter::new(file);
    fill(&mut output)?;
    output.flush()
}

/// Where `path` leads through symbolic links, even if no file is there yet.
fn followed(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next)
        .take(MAX_LINKS + 1)
        .last()
        .unwrap_or_default()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Options for a file that only its owner may read.
fn private() -> fs::OpenOptions {
    #[cfg_attr(not(unix), expect(unused_mut))]
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options
}

/// A new temporary file, locked to show that it is in use. Stale ones beside it are removed.
fn temporary_in(folder: &Path, mut options: fs::OpenOptions) -> io::Result<NamedTempFile> {
    for entry in files_named(folder, TEMPORARY_PREFIX, TEMPORARY_SUFFIX) {
        let age = entry.metadata().ok().and_then(|about| about.modified().ok()?.elapsed().ok());
        let is_unlocked = || File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok());
        if age > Some(STALE_AFTER) && is_unlocked() {
            let _ = fs::remove_file(entry.path());
        }
    }
    options.read(true).write(true).create_new(true);
    let new = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .suffix(TEMPORARY_SUFFIX)
        .make_in(folder, |path| options.open(path))?;
    // A disk that has no locks cannot tell that the file is stale either.
    let _ = new.as_file().try_lock();
    Ok(new)
}

fn files_named(folder: &Path, prefix: &str, suffix: &str) -> Vec<fs::DirEntry> {
    let matches = |entry: &fs::DirEntry| {
        entry.file_name().to_str().is_some_and(|it| it.starts_with(prefix) && it.ends_with(suffix))
            && entry.file_type().is_ok_and(|kind| kind.is_file())
    };
    fs::read_dir(folder).into_iter().flatten().flatten().filter(matches).collect()
}

fn rename(new: NamedTempFile, target: &Path) -> Result<(), tempfile::PersistError> {
    new.persist(target)?;
    sync_folder(target);
    Ok(())
}

/// Makes the name `path` durable. Not every system lets a folder be opened or synced.
fn sync_folder(path: &Path) {
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
}

/// Gives `new` all that `old` has besides its contents, and says whether that could be done.
fn can_stand_in(new: &File, old: &File) -> bool {
    old.metadata().and_then(|about| copy_metadata(new, old, &about)).is_ok()
}

#[cfg(target_os = "linux")]
fn copy_metadata(new: &File, old: &File, about: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        names => names.map(Iterator::collect),
    };
    if about.nlink() > 1 {
        return Err(io::ErrorKind::TooManyLinks.into());
    }
    fchown(new, Some(about.uid()), Some(about.gid()))?;
    // The access control list is one of these, and the folder may have given `new` its own.
    let wanted = names(old)?;
    for name in names(new)?.iter().filter(|name| !wanted.contains(name)) {
        new.remove_xattr(name)?;
    }
    for name in &wanted {
        let value = old.get_xattr(name)?;
        if new.get_xattr(name)? != value {
            new.set_xattr(name, &value.unwrap_or_default())?;
        }
    }
    if new.metadata()?.permissions() != about.permissions() {
        new.set_permissions(about.permissions())?;
    }
    new.sync_all()
}

/// Other systems keep access control lists where the standard library cannot copy them.
#[cfg(not(target_os = "linux"))]
fn copy_metadata(_: &File, _: &File, _: &Metadata) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Copies `new` into `old`, which is the file at `target`. A crash meanwhile leaves a backup.
fn overwrite(target: &Path, old: &File, new: &mut File) -> io::Result<()> {
    let mut backup = back_up(target)?;
    let Err(cause) = copy_contents(new, old) else { return Ok(()) };
    if copy_contents(backup.as_file_mut(), old).is_ok() {
        return Err(cause);
    }
    let (_, kept) = backup.keep()?;
    let message = format!("{}; what it held is in {}", describe(&cause), kept.display());
    Err(io::Error::other(message))
}

/// Truncates last, so that putting the old contents back needs no more room on the disk.
fn copy_contents(from: &mut File, mut to: &File) -> io::Result<()> {
    from.rewind()?;
    to.rewind()?;
    let length = io::copy(from, &mut to)?;
    to.set_len(length)?;
    to.sync_all()
}

fn back_up(target: &Path) -> io::Result<NamedTempFile> {
    let (mut contents, prefix) = (File::open(target)?, backup_prefix(target));
    let create = |folder: PathBuf| {
        fs::create_dir_all(&folder).ok()?;
        tempfile::Builder::new().prefix(&prefix).suffix(BACKUP_SUFFIX).tempfile_in(folder).ok()
    };
    let mut backup = backup_folders(target)
        .find_map(create)
        .ok_or_else(|| io::Error::other("there is nowhere to keep a backup of it meanwhile"))?;
    io::copy(&mut contents, backup.as_file_mut())?;
    backup.as_file().sync_all()?;
    sync_folder(backup.path());
    Ok(backup)
}

fn backup_prefix(target: &Path) -> String {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    format!("{}.mediant-", &name[..name.floor_char_boundary(200)])
}

/// The places for a backup of `target`, the best first.
fn backup_folders(target: &Path) -> impl Iterator<Item = PathBuf> {
    let own = UserFolders::for_user().map(|folders| folders.backups());
    [Some(folder_of(target).to_owned()), own, Some(std::env::temp_dir())].into_iter().flatten()
}

/// The backup that was left if a crash cut short the writing of `path`.
pub(super) fn backup_of(path: &Path) -> Option<PathBuf> {
    let (target, prefix) = (followed(path), backup_prefix(&followed(path)));
    let backups =
        backup_folders(&target).flat_map(|folder| files_named(&folder, &prefix, BACKUP_SUFFIX));
    let newest = backups.max_by_key(|entry| entry.metadata().and_then(|it| it.modified()).ok());
    newest.map(|entry| entry.path())
}
