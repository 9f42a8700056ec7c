//! The folders that hold a user's preferences and recovery files.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::read::RON;
use super::{Abandoned, Preferences, Recovery, SaveError, decode, read_limited, write_atomically};

const PREFERENCES: &str = "preferences.ron";
const RECOVERY: &str = "recovery";

#[derive(Clone, Debug)]
pub struct UserFolders {
    settings: PathBuf,
    recovery: PathBuf,
}

impl UserFolders {
    /// In the places that the platform sets aside; `None` if the user has no home folder.
    pub fn for_user() -> Option<Self> {
        let folders = directories::ProjectDirs::from("", "", "Mediant")?;
        let state = folders.state_dir().unwrap_or(folders.data_local_dir());
        Some(Self { settings: folders.config_dir().to_owned(), recovery: state.join(RECOVERY) })
    }

    /// With everything under `folder`.
    pub fn at(folder: impl AsRef<Path>) -> Self {
        Self { settings: folder.as_ref().to_owned(), recovery: folder.as_ref().join(RECOVERY) }
    }

    /// The saved preferences, or the defaults if they cannot be read.
    pub fn preferences(&self) -> Preferences {
        let read = || {
            let bytes = read_limited(File::open(self.settings.join(PREFERENCES)).ok()?).ok()?;
            RON.from_str::<Preferences>(&decode(&bytes).ok()?).ok()
        };
        read().unwrap_or_default().usable()
    }

    pub fn save_preferences(&self, preferences: &Preferences) -> Result<(), SaveError> {
        let path = self.settings.join(PREFERENCES);
        let text =
            RON.to_string_pretty(preferences, Default::default()).map_err(std::io::Error::other);
        let text = fs::create_dir_all(&self.settings).and(text);
        write_atomically(&path, text.map_err(|cause| SaveError::new(&path, cause))?.as_bytes())
    }

    /// A recovery file for one window.
    pub fn recovery(&self) -> Recovery {
        Recovery::new(self.recovery.clone())
    }

    /// Where a file in a read-only folder is backed up while it is being overwritten.
    pub(super) fn backups(&self) -> PathBuf {
        self.recovery.with_file_name("backups")
    }

    /// The unsaved work of windows that are no longer open, the newest first.
    pub fn abandoned(&self) -> Vec<Abandoned> {
        let entries = fs::read_dir(&self.recovery).into_iter().flatten().flatten();
        let mut found: Vec<_> = entries.filter_map(|entry| Abandoned::lock(entry.path())).collect();
        found.sort_by_key(|abandoned| std::cmp::Reverse(abandoned.written));
        found
    }
}
