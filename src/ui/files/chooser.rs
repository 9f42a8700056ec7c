//! Picking a file: in the system's dialog, or by typing its path where there is none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui::{Button, Context, Key, Margin, TextEdit, Ui};

use super::purpose::Purpose;
use crate::ui::task::Task;
use crate::ui::theme::caption;
use crate::ui::widgets::{modal, primary_button};

/// rfd gives the same answer for Cancel as for having no dialog to show. No person cancels this fast.
const TOO_FAST_FOR_A_PERSON: Duration = Duration::from_millis(500);

/// How files are picked.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialogs {
    System,
    InApp,
}

pub struct Chooser {
    /// The system's dialog while it is open, which gives its answer and how long that took.
    dialog: Option<Task<(Option<PathBuf>, Duration)>>,
    typed: String,
}

pub enum Choice {
    /// The system's dialog has already asked about replacing this file.
    Confirmed(PathBuf),
    Unconfirmed(PathBuf),
    Cancelled,
}

impl Chooser {
    pub fn open(
        ctx: &Context,
        dialogs: Dialogs,
        purpose: &Purpose,
        folder: &Path,
        name: &str,
    ) -> Self {
        let dialog = (dialogs == Dialogs::System).then(|| {
            let dialog =
                rfd::AsyncFileDialog::new().set_title(purpose.title()).set_directory(folder);
            let extension = purpose.extension();
            // Some platforms need the dialog to be made on this thread; only the wait is elsewhere.
            if purpose.writes() {
                wait_for(
                    ctx,
                    dialog
                        .add_filter(extension.to_uppercase(), &[extension])
                        .set_file_name(name)
                        .save_file(),
                )
            } else {
                wait_for(
                    ctx,
                    dialog
                        .add_filter("Sheets", &[extension, "txt"])
                        .add_filter("All files", &["*"])
                        .pick_file(),
                )
            }
        });
        Self { dialog, typed: folder.join(name).to_string_lossy().into_owned() }
    }

    pub fn show(&mut self, ctx: &Context, purpose: &Purpose) -> Option<Choice> {
        match Task::finished(&mut self.dialog) {
            Some(Ok((Some(path), _))) if path.extension().is_some() => {
                return Some(Choice::Confirmed(path));
            }
            Some(Ok((Some(path), _))) => {
                return Some(Choice::Unconfirmed(completed(path, purpose)));
            }
            Some(Ok((None, took))) if took > TOO_FAST_FOR_A_PERSON => {
                return Some(Choice::Cancelled);
            }
            _ => {}
        }
        let shown = modal(ctx, purpose.title(), 480.0, |ui| {
            if self.dialog.is_some() { self.waiting_ui(ui) } else { self.path_ui(ui, purpose) }
        });
        let is_dismissed = shown.should_close();
        shown.inner.or(is_dismissed.then_some(Choice::Cancelled))
    }

    fn waiting_ui(&mut self, ui: &mut Ui) -> Option<Choice> {
        ui.label("Choose the file in the dialog that has opened.");
        ui.add_space(6.0);
        let buttons = ui.horizontal(|ui| {
            if ui.button("Type a path instead").clicked() {
                self.dialog = None;
            }
            ui.button("Cancel").clicked().then_some(Choice::Cancelled)
        });
        buttons.inner
    }

    fn path_ui(&mut self, ui: &mut Ui, purpose: &Purpose) -> Option<Choice> {
        ui.label(caption("The file's path"));
        let field =
            TextEdit::singleline(&mut self.typed).char_limit(4096).desired_width(f32::INFINITY);
        let field = ui.add(field.margin(Margin::symmetric(8, 6))).accessible_name("File path");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        let typed = self.typed.trim().trim_matches('"');
        let names_a_file = !typed.is_empty() && !typed.ends_with(std::path::is_separator);
        ui.add_space(6.0);
        let buttons = ui.horizontal(|ui| {
            let accept =
                primary_button(ui, if purpose.writes() { "Save here" } else { "Open this file" });
            if ui.add_enabled(names_a_file, accept).clicked() || (is_entered && names_a_file) {
                let in_home = typed
                    .strip_prefix("~/")
                    .and_then(|rest| Some(std::env::home_dir()?.join(rest)));
                return Some(Choice::Unconfirmed(completed(
                    in_home.unwrap_or_else(|| typed.into()),
                    purpose,
                )));
            }
            ui.add(Button::new("Cancel")).clicked().then_some(Choice::Cancelled)
        });
        buttons.inner
    }
}

fn wait_for(
    ctx: &Context,
    dialog: impl Future<Output = Option<rfd::FileHandle>> + Send + 'static,
) -> Task<(Option<PathBuf>, Duration)> {
    let opened = Instant::now();
    Task::spawn(ctx, move || {
        (pollster::block_on(dialog).map(|file| file.path().to_owned()), opened.elapsed())
    })
}

/// Gives a file that is to be written its extension, if it has none.
fn completed(path: PathBuf, purpose: &Purpose) -> PathBuf {
    if purpose.writes() && path.extension().is_none() {
        path.with_extension(purpose.extension())
    } else {
        path
    }
}
