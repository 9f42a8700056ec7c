//! Starts the reading and writing of files on workers, and takes in what comes of it.

use std::path::{Path, PathBuf};

use eframe::egui::OpenUrl;

use super::purpose::{Export, Purpose};
use super::{Files, Intent, OpenFile, Source, Stage, Workspace, file_name};
use crate::export::{self, ExportOptions, Format};
use crate::session::{ContentHash, LoadError, Loaded, Session};
use crate::ui::task::BackgroundTask;
use crate::web;

impl Files {
    /// Reads or writes `path`, with all questions answered.
    pub(super) fn carry_out(&mut self, purpose: Purpose, path: PathBuf, work: &Workspace) {
        let target = path.clone();
        let done = format!("Wrote {}", file_name(&path));
        match purpose {
            Purpose::Open => {
                let task = Some(BackgroundTask::spawn(&self.ctx, move || Session::load(&target)));
                self.stage =
                    Stage::Loading { path, revision: work.worksheet.document.revision(), task };
            }
            Purpose::Save => self.save(path, None, work),
            Purpose::Import => {
                self.stage = Stage::Importing(Some(BackgroundTask::spawn(&self.ctx, move || {
                    Session::load(&target)
                })));
            }
            Purpose::Export(export, options) => {
                let write = exporter(export, options, work);
                self.export(move || write(&target).map(|()| done));
            }
            Purpose::Chart(chart) => self.export(move || (chart.write)(&target).map(|()| done)),
        }
    }

    /// The desktop's PDF viewer knows its printers, so the sheet is printed from there.
    pub(super) fn print(&mut self, options: ExportOptions, work: &Workspace) {
        let folder = match self.print_folder.take().map_or_else(tempfile::tempdir, Ok) {
            Ok(folder) => self.print_folder.insert(folder).path().to_owned(),
            Err(cause) => return self.fail("Nothing was printed", cause),
        };
        let pdf = Export::Still(Format::Pdf);
        let path = folder.join(Purpose::Export(pdf, options.clone()).suggest(&self.name()));
        let (write, ctx) = (exporter(pdf, options, work), self.ctx.clone());
        self.export(move || {
            write(&path)?;
            ctx.open_url(OpenUrl::new_tab(path.to_string_lossy()));
            Ok::<_, String>(format!("Opened {} to print", path.display()))
        });
    }

    fn export<E: ToString>(&mut self, write: impl FnOnce() -> Result<String, E> + Send + 'static) {
        self.exports.push(Some(BackgroundTask::spawn(&self.ctx, || {
            write().map_err(|error| error.to_string())
        })));
    }

    /// Saves, unless the file no longer holds what `expected` says.
    pub(super) fn save(&mut self, path: PathBuf, expected: Option<ContentHash>, work: &Workspace) {
        let (session, target) = (work.session(), path.clone());
        let task = BackgroundTask::spawn(&self.ctx, move || {
            let has_changed = expected.is_some_and(|hash| hash.has_changed(&target));
            (!has_changed).then(|| session.save(&target)).transpose()
        });
        self.stage =
            Stage::Saving { path, state: work.worksheet.document.state(), task: Some(task) };
    }

    pub(super) fn take_transfer(&mut self, work: &mut Workspace) {
        match std::mem::take(&mut self.stage) {
            Stage::Loading { path, revision, mut task } => {
                match BackgroundTask::finished(&mut task) {
                    None => self.stage = Stage::Loading { path, revision, task },
                    Some(_) if revision != work.worksheet.document.revision() => {
                        self.waiting.push_front(Intent::Load(Source::File(path)));
                    }
                    Some(Ok(loaded)) => self.take_loaded(path, loaded, work),
                    Some(Err(crashed)) => self.fail("The file was not opened", crashed),
                }
            }
            Stage::Importing(mut task) => match BackgroundTask::finished(&mut task) {
                None => self.stage = Stage::Importing(task),
                Some(Ok(Ok(loaded))) => work.worksheet.import(loaded.session.sheet.cells),
                Some(Ok(Err(error))) => self.fail("Nothing was imported", error),
                Some(Err(crashed)) => self.fail("Nothing was imported", crashed),
            },
            Stage::Saving { path, state, mut task } => match BackgroundTask::finished(&mut task) {
                None => self.stage = Stage::Saving { path, state, task },
                Some(Ok(Ok(None))) => self.stage = Stage::AskingAboutChange(path),
                Some(Ok(Ok(hash))) => {
                    work.worksheet.document.mark_saved(state);
                    work.status.say(format!("Saved {}", path.display()));
                    self.set_file(path, hash, work);
                }
                Some(Ok(Err(error))) => self.fail("The sheet was not saved", error),
                Some(Err(crashed)) => self.fail("The sheet was not saved", crashed),
            },
            stage => self.stage = stage,
        }
    }

    pub(super) fn take_exports(&mut self, work: &mut Workspace) {
        // A failure waits for its turn to be shown.
        let is_free = matches!(self.stage, Stage::Idle | Stage::AskingToDropExports);
        let Some(export) = self.exports.last_mut().filter(|_| is_free) else { return };
        match BackgroundTask::finished(export) {
            None => return,
            Some(Ok(Ok(report))) => work.status.say(report),
            Some(Ok(Err(cause))) => self.fail("Nothing was exported", cause),
            Some(Err(crashed)) => self.fail("Nothing was exported", crashed),
        }
        self.exports.pop();
        if self.exports.is_empty() && matches!(self.stage, Stage::AskingToDropExports) {
            self.quit();
        }
        self.ctx.request_repaint();
    }

    pub(super) fn take_loaded(
        &mut self,
        path: PathBuf,
        loaded: Result<Loaded, LoadError>,
        work: &mut Workspace,
    ) {
        match loaded {
            Ok(Loaded { session, hash, is_plain_text }) => {
                self.open(session, &file_name(&path), work);
                if !is_plain_text {
                    self.set_file(path, Some(hash), work);
                }
            }
            Err(error) => {
                if !path.exists() {
                    work.preferences.forget(&path);
                }
                self.fail("The file was not opened", error);
            }
        }
    }

    fn set_file(&mut self, path: PathBuf, hash: Option<ContentHash>, work: &mut Workspace) {
        let path = std::path::absolute(&path).unwrap_or(path);
        work.preferences.remember(&path);
        self.file = Some(OpenFile { path, hash });
    }
}

/// What writes the sheet, as it is now, to a path.
fn exporter(
    export: Export,
    options: ExportOptions,
    work: &Workspace,
) -> impl FnOnce(&Path) -> Result<(), String> + use<> {
    // A page has no selection, so the side pane's chart is pinned to the cell on show.
    let mut view = work.view.clone();
    if let Some(index) = work.worksheet.subject().filter(|_| !view.is_pinned()) {
        view.pin(index + 1);
    }
    let session = Session { view: Some(view), ..work.session() };
    let options = ExportOptions { stopped: work.worksheet.stopped_cells(), ..options };
    move |path| {
        let written = match export {
            Export::Still(format) => export::write(&session, format, path, &options),
            Export::Live => {
                let module = web::Module::find().map_err(|error| error.to_string())?;
                web::write_page(&session, &module, path, &options)
            }
        };
        written.map(drop).map_err(|error| error.to_string())
    }
}
