//! Keeps unsaved work and the preferences on disk, from a thread of its own.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::Workspace;
use crate::session::{Abandoned, Preferences, Session, UserFolders};

/// The longest that a change waits to be written.
const DELAY: Duration = Duration::from_secs(1);

enum Order {
    /// The unsaved work and its file, or that there is none.
    Workspace(Option<Session>, Option<PathBuf>),
    /// Make this the window's own recovery file, and only then drop the old one.
    Adopt(Abandoned),
    Preferences(Preferences),
}

pub struct Autosaver {
    orders: Sender<Order>,
    failures: Receiver<String>,
    thread: JoinHandle<()>,
    /// The revision of the unsaved work that was last written.
    kept: Option<u64>,
    preferences: Preferences,
    due: Option<Instant>,
}

impl Autosaver {
    pub fn start(folders: UserFolders, preferences: Preferences) -> Option<Self> {
        let ((orders, inbox), (outbox, failures)) = (mpsc::channel(), mpsc::channel());
        let thread =
            std::thread::Builder::new().spawn(move || serve(&folders, inbox, &outbox)).ok()?;
        Some(Self { orders, failures, thread, kept: None, preferences, due: None })
    }

    pub fn update(&mut self, ctx: &Context, work: &mut Workspace, file: Option<&Path>) {
        if let Some(failure) = self.failures.try_iter().last() {
            work.status.say(failure);
        }
        let document = &work.worksheet.document;
        let unsaved = document.is_modified().then(|| document.revision());
        if unsaved == self.kept && *work.preferences == self.preferences {
            self.due = None;
            return;
        }
        let wait = self
            .due
            .get_or_insert_with(|| Instant::now() + DELAY)
            .saturating_duration_since(Instant::now());
        // Workspace that has been saved or dropped must not be offered back, even for a moment.
        let is_cleared = unsaved.is_none() && self.kept.is_some();
        if !wait.is_zero() && !is_cleared {
            return ctx.request_repaint_after(wait);
        }
        self.due = None;
        if std::mem::replace(&mut self.kept, unsaved) != unsaved {
            self.send(Order::Workspace(unsaved.map(|_| work.session()), file.map(Path::to_owned)));
        }
        if self.preferences != *work.preferences {
            self.preferences = work.preferences.clone();
            self.send(Order::Preferences(self.preferences.clone()));
        }
    }

    /// Takes over work that is now open, at `revision`.
    pub fn adopt(&mut self, abandoned: Abandoned, revision: u64) {
        self.kept = Some(revision);
        self.send(Order::Adopt(abandoned));
    }

    /// Writes the last state and waits for it.
    pub fn finish(self, unsaved: Option<Session>, file: Option<PathBuf>, preferences: Preferences) {
        self.send(Order::Workspace(unsaved, file));
        self.send(Order::Preferences(preferences));
        drop(self.orders);
        drop(self.thread.join());
    }

    fn send(&self, order: Order) {
        // The thread outlives the sender, short of a panic that has been reported already.
        drop(self.orders.send(order));
    }
}

fn serve(folders: &UserFolders, orders: Receiver<Order>, failures: &Sender<String>) {
    let mut recovery = folders.recovery();
    for order in orders {
        let (outcome, what) = match order {
            Order::Workspace(None, _) => {
                recovery.clear();
                continue;
            }
            Order::Workspace(Some(session), file) => {
                (recovery.write(&session, file.as_deref()), "Unsaved work is")
            }
            Order::Adopt(old) => (
                recovery.write(&old.session, old.file.as_deref()).map(|()| old.discard()),
                "Unsaved work is",
            ),
            Order::Preferences(preferences) => {
                (folders.save_preferences(&preferences), "The preferences are")
            }
        };
        if let Err(error) = outcome {
            drop(failures.send(format!("{what} not being kept: {error}")));
        }
    }
}
