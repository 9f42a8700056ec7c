//! Opening, saving, exporting and quitting: one at a time, off the window's thread, with a question
//! wherever work could be lost.

mod autosaver;
mod chooser;
mod dialog;
mod purpose;
mod questions;
mod transfer;
#[cfg(target_os = "linux")]
mod zenity;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use eframe::egui::{Context, ViewportCommand};

use super::canvas::ChartFile;
use super::status_bar::StatusBar;
use super::task::BackgroundTask;
use super::visualiser::Pins;
use super::worksheet::Worksheet;
use crate::engine::job::Progress;
use crate::explore::View;
use crate::export::ExportOptions;
use crate::session::examples::{self, Example};
use crate::session::{
    Abandoned, ContentHash, LoadError, Loaded, Preferences, SaveError, Session, UserFolders,
};
use crate::sheet::HistoryPoint;
use autosaver::Autosaver;
use chooser::Chooser;
pub use chooser::Dialogs;
pub use purpose::Export;
use purpose::Purpose;

pub enum Intent {
    Load(Source),
    Save,
    SaveAs,
    Import,
    Export(Export, ExportOptions),
    Print(ExportOptions),
    SaveChart(ChartFile),
    Quit,
}

pub enum Source {
    Blank,
    /// A file to be picked in a dialog.
    Chosen,
    /// A file whose path is to be typed.
    Typed,
    File(PathBuf),
    Example(&'static Example),
}

/// The parts of the app that files are made from and loaded into.
pub struct Workspace<'a> {
    pub worksheet: &'a mut Worksheet,
    pub view: &'a mut View,
    pub pins: &'a mut Pins,
    pub preferences: &'a mut Preferences,
    pub status: &'a mut StatusBar,
}

impl Workspace<'_> {
    fn session(&self) -> Session {
        let view = (*self.view != View::default()).then(|| self.view.clone());
        let mut sheet = self.worksheet.document.sheet().clone();
        while sheet.cells.pop_if(|cell| cell.text.trim().is_empty()).is_some() {}
        Session { sheet, view }
    }
}

#[derive(Default)]
enum Stage {
    #[default]
    Idle,
    Choosing(Purpose, Chooser),
    /// `revision` is the state of the open sheet that the user agreed to leave.
    Loading {
        path: PathBuf,
        revision: u64,
        task: Option<BackgroundTask<Result<Loaded, LoadError>>>,
    },
    Importing(Option<BackgroundTask<Result<Loaded, LoadError>>>),
    /// The task gives no hash if it found the file changed, and so left it alone.
    Saving {
        path: PathBuf,
        state: HistoryPoint,
        task: Option<BackgroundTask<Result<Option<ContentHash>, SaveError>>>,
    },
    AskingToSave(Intent),
    AskingToReplace(Purpose, PathBuf),
    AskingAboutChange(PathBuf),
    AskingToRestore(Vec<Abandoned>),
    /// The window closes by itself when the exports have ended.
    AskingToDropExports,
    Failed {
        title: &'static str,
        cause: String,
    },
}

/// The file that the open sheet belongs to.
struct OpenFile {
    path: PathBuf,
    /// What the file held when it was last read or written. Unknown after a recovery.
    hash: Option<ContentHash>,
}

pub struct Files {
    ctx: Context,
    dialogs: Dialogs,
    autosaver: Option<Autosaver>,
    file: Option<OpenFile>,
    /// What to call a sheet that has no file.
    name: String,
    stage: Stage,
    waiting: VecDeque<Intent>,
    /// Exports may evaluate for long, so they go on beside the rest. Each gives its report.
    exports: Vec<Option<BackgroundTask<Result<String, String>>>>,
    /// Holds what was sent to a viewer for printing, until the window closes.
    print_folder: Option<tempfile::TempDir>,
    is_quitting: bool,
}

impl Files {
    pub fn new(
        ctx: &Context,
        folders: Option<UserFolders>,
        dialogs: Dialogs,
        preferences: &Preferences,
    ) -> Self {
        let abandoned = folders.as_ref().map(UserFolders::abandoned).unwrap_or_default();
        Self {
            ctx: ctx.clone(),
            dialogs,
            autosaver: folders.and_then(|folders| Autosaver::start(folders, preferences.clone())),
            file: None,
            name: String::new(),
            stage: if abandoned.is_empty() {
                Stage::Idle
            } else {
                Stage::AskingToRestore(abandoned)
            },
            waiting: VecDeque::new(),
            exports: Vec::new(),
            print_folder: None,
            is_quitting: false,
        }
    }

    /// Opens the first sheet. There is no window yet to keep waiting, and so no keystroke can
    /// land in a sheet that is about to be replaced.
    pub fn start(&mut self, file: Option<PathBuf>, work: &mut Workspace) {
        self.open(examples::tour().session(), examples::tour().name, work);
        if let Some(path) = file {
            let loaded = Session::load(&path);
            self.take_loaded(path, loaded, work);
        }
    }

    pub fn name(&self) -> String {
        self.file.as_ref().map_or_else(|| self.name.clone(), |file| file_name(&file.path))
    }

    pub fn has_file(&self) -> bool {
        self.file.is_some()
    }

    pub fn has_dialog(&self) -> bool {
        !matches!(self.stage, Stage::Idle) && !self.is_transferring()
    }

    fn is_transferring(&self) -> bool {
        matches!(self.stage, Stage::Loading { .. } | Stage::Importing(_) | Stage::Saving { .. })
    }

    pub fn is_busy(&self) -> bool {
        self.is_transferring()
            || !self.exports.is_empty()
            || (!self.has_dialog() && !self.waiting.is_empty())
    }

    /// How far the latest export has come, while there is one.
    pub fn export_progress(&self) -> Option<Option<Progress>> {
        self.exports.last()?.as_ref().map(BackgroundTask::progress)
    }

    pub fn ask(&mut self, intent: Intent) {
        self.waiting.push_back(intent);
        self.ctx.request_repaint();
    }

    /// Gives up the exports under way, and a file that is slow to open.
    pub fn stop(&mut self, status: &mut StatusBar) {
        if !std::mem::take(&mut self.exports).is_empty() {
            status.say("The export was stopped, and wrote nothing");
        }
        if matches!(self.stage, Stage::Loading { .. } | Stage::Importing(_)) {
            self.stage = Stage::Idle;
        }
    }

    pub fn update(&mut self, work: &mut Workspace) {
        let (is_closing, dropped) = self.ctx.input_mut(|input| {
            (input.viewport().close_requested(), std::mem::take(&mut input.raw.dropped_files))
        });
        let could_lose = work.worksheet.document.is_modified()
            || self.is_transferring()
            || !self.exports.is_empty();
        if is_closing && could_lose && !self.is_quitting {
            // The question that follows must be seen, even if the window was minimised.
            [
                ViewportCommand::CancelClose,
                ViewportCommand::Minimized(false),
                ViewportCommand::Focus,
            ]
            .into_iter()
            .for_each(|command| self.ctx.send_viewport_cmd(command));
            if self.has_dialog() {
                self.cancel();
            }
            self.ask(Intent::Quit);
        }
        if let Some(file) = dropped.first() {
            self.ask(Intent::Load(Source::File(file.path().to_owned())));
        }
        self.take_transfer(work);
        while matches!(self.stage, Stage::Idle) {
            match self.waiting.pop_front() {
                None => break,
                Some(intent @ (Intent::Load(_) | Intent::Quit))
                    if work.worksheet.document.is_modified() =>
                {
                    self.stage = Stage::AskingToSave(intent);
                }
                Some(intent) => self.begin(intent, work),
            }
        }
        self.take_exports(work);
        if let Some(autosaver) = &mut self.autosaver {
            autosaver.update(&self.ctx, work, self.file.as_ref().map(|file| &*file.path));
        }
    }

    /// Keeps work that is unsaved without the user's leave, and waits for what is being written.
    pub fn exit(&mut self, work: &Workspace) {
        if let Stage::Saving { task: Some(task), .. } = std::mem::take(&mut self.stage) {
            // If this fails, the sheet still counts as modified and is kept below.
            drop(task.wait());
        }
        let is_unsaved = work.worksheet.document.is_modified() && !self.is_quitting;
        if let Some(autosaver) = self.autosaver.take() {
            let file = self.file.take().map(|file| file.path);
            autosaver.finish(is_unsaved.then(|| work.session()), file, work.preferences.clone());
        }
    }

    fn begin(&mut self, intent: Intent, work: &mut Workspace) {
        match intent {
            Intent::Load(Source::Blank) => self.open(Session::default(), "Untitled", work),
            Intent::Load(Source::Example(example)) => {
                self.open(example.session(), example.name, work)
            }
            Intent::Load(Source::File(path)) => self.carry_out(Purpose::Open, path, work),
            Intent::Load(Source::Chosen) => self.choose(Purpose::Open, work),
            Intent::Load(Source::Typed) => self.choose_by(Dialogs::InApp, Purpose::Open, work),
            Intent::Save => match &self.file {
                Some(OpenFile { path, hash: None }) if path.exists() => {
                    self.stage = Stage::AskingAboutChange(path.clone())
                }
                Some(OpenFile { path, hash }) => self.save(path.clone(), *hash, work),
                None => self.choose(Purpose::Save, work),
            },
            Intent::SaveAs => self.choose(Purpose::Save, work),
            Intent::Import => self.choose(Purpose::Import, work),
            Intent::Export(export, options) => self.choose(Purpose::Export(export, options), work),
            Intent::Print(options) => self.print(options, work),
            Intent::SaveChart(chart) => self.choose(Purpose::Chart(chart), work),
            Intent::Quit if self.exports.is_empty() => self.quit(),
            Intent::Quit => self.stage = Stage::AskingToDropExports,
        }
    }

    fn quit(&mut self) {
        self.is_quitting = true;
        self.ctx.send_viewport_cmd(ViewportCommand::Close);
    }

    fn choose(&mut self, purpose: Purpose, work: &Workspace) {
        self.choose_by(self.dialogs.clone(), purpose, work);
    }

    fn choose_by(&mut self, dialogs: Dialogs, purpose: Purpose, work: &Workspace) {
        let near = self.file.as_ref().map(|file| &file.path).or(work.preferences.recent.first());
        let folder = near.and_then(|path| path.parent()).map(Path::to_owned);
        let folder = folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let title = &work.worksheet.document.sheet().title;
        let name =
            if self.has_file() || title.trim().is_empty() { self.name() } else { title.clone() };
        let chooser =
            Chooser::open(&self.ctx, &dialogs, &purpose, &folder, &purpose.suggest(&name));
        self.stage = Stage::Choosing(purpose, chooser);
    }

    fn open(&mut self, session: Session, name: &str, work: &mut Workspace) {
        *work.worksheet = Worksheet::new(&self.ctx, session.sheet);
        (*work.view, *work.pins) = (session.view.unwrap_or_default(), Pins::default());
        (self.file, self.name) = (None, name.into());
    }

    /// Whatever was to follow counted on this, and is dropped.
    fn fail(&mut self, title: &'static str, cause: impl ToString) {
        self.cancel();
        self.stage = Stage::Failed { title, cause: cause.to_string() };
    }

    fn cancel(&mut self) {
        self.waiting.clear();
        self.stage = Stage::Idle;
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
