//! The dialogs that stand between an intent and the loss of work.

use eframe::egui::{Button, Context};

use super::chooser::Choice;
use super::purpose::Purpose;
use super::{Files, Intent, OpenFile, Stage, Workspace, file_name};
use crate::lang::syntax::excerpt;
use crate::session::Abandoned;
use crate::ui::widgets::{modal, primary_button};

#[derive(Clone, Copy)]
enum Reply {
    /// The safe way on, which has the focus.
    First,
    Second,
    Dismissed,
}

/// Asks with up to three buttons, in the order of [`Reply`]; an empty label leaves one out.
fn question(ctx: &Context, title: &str, text: &str, labels: [&str; 3]) -> Option<Reply> {
    let shown = modal(ctx, title, 440.0, |ui| {
        ui.label(text);
        ui.add_space(8.0);
        let buttons = ui.horizontal(|ui| {
            let first = ui.add(primary_button(ui, labels[0]));
            if ui.memory(|memory| memory.focused().is_none()) {
                first.request_focus();
            }
            let mut reply = first.clicked().then_some(Reply::First);
            for (label, meaning) in [(labels[1], Reply::Second), (labels[2], Reply::Dismissed)] {
                if !label.is_empty() && ui.add(Button::new(label)).clicked() {
                    reply = Some(meaning);
                }
            }
            reply
        });
        buttons.inner
    });
    shown.inner.or_else(|| shown.should_close().then_some(Reply::Dismissed))
}

impl Files {
    pub fn dialog_ui(&mut self, work: &mut Workspace) {
        let ctx = &self.ctx.clone();
        if let Stage::Choosing(purpose, chooser) = &mut self.stage {
            if let Some(choice) = chooser.show(ctx, purpose)
                && let Stage::Choosing(purpose, _) = std::mem::take(&mut self.stage)
            {
                self.take_choice(purpose, choice, work);
                ctx.request_repaint();
            }
        } else if let Some(reply) = self.question_ui(ctx) {
            let stage = std::mem::take(&mut self.stage);
            self.take_reply(stage, reply, work);
            ctx.request_repaint();
        }
    }

    fn take_choice(&mut self, purpose: Purpose, choice: Choice, work: &Workspace) {
        match choice {
            Choice::Cancelled => self.cancel(),
            Choice::Unconfirmed(path) if purpose.writes() && path.is_file() => {
                self.stage = Stage::AskingToReplace(purpose, path)
            }
            Choice::Confirmed(path) | Choice::Unconfirmed(path) => {
                self.carry_out(purpose, path, work)
            }
        }
    }

    fn question_ui(&self, ctx: &Context) -> Option<Reply> {
        let (title, text, labels) = match &self.stage {
            Stage::Idle
            | Stage::Choosing(..)
            | Stage::Loading { .. }
            | Stage::Importing(_)
            | Stage::Saving { .. } => {
                return None;
            }
            Stage::AskingToSave(_) => (
                "Save your changes?",
                format!("{} has changes that are not saved.", self.name()),
                ["Save them", "Discard them", "Cancel"],
            ),
            Stage::AskingToReplace(_, path) => (
                "Replace the file?",
                format!("{} exists already.", path.display()),
                ["Choose another name", "Replace it", "Cancel"],
            ),
            Stage::AskingAboutChange(path) => (
                "The file may have changed",
                format!(
                    "{} is not known to be as you left it. Saving over it would lose any other changes.",
                    file_name(path)
                ),
                ["Save under another name", "Save over it", "Cancel"],
            ),
            Stage::AskingToRestore(abandoned) => (
                "Restore unsaved work?",
                describe(abandoned.first()?),
                ["Restore it", "Discard it", "Ask next time"],
            ),
            Stage::AskingToDropExports => (
                "An export is under way",
                "Mediant will quit when it has been written.".into(),
                ["Keep working", "Quit without it", ""],
            ),
            Stage::Failed { title, cause } => (*title, cause.clone(), ["OK", "", ""]),
        };
        question(ctx, title, &text, labels)
    }

    fn take_reply(&mut self, stage: Stage, reply: Reply, work: &mut Workspace) {
        match (stage, reply) {
            (Stage::AskingToSave(intent), Reply::First) => {
                self.waiting = [Intent::Save, intent].into()
            }
            (Stage::AskingToSave(intent), Reply::Second) => self.begin(intent, work),
            (Stage::AskingToReplace(purpose, _), Reply::First) => self.choose(purpose, work),
            (Stage::AskingToReplace(purpose, path), Reply::Second) => {
                self.carry_out(purpose, path, work)
            }
            (Stage::AskingAboutChange(_), Reply::First) => self.begin(Intent::SaveAs, work),
            (Stage::AskingAboutChange(path), Reply::Second) => self.save(path, None, work),
            (Stage::AskingToRestore(mut abandoned), Reply::First) => {
                self.restore(abandoned.remove(0), work)
            }
            (Stage::AskingToRestore(mut abandoned), Reply::Second) => {
                abandoned.remove(0).discard();
                if !abandoned.is_empty() {
                    self.stage = Stage::AskingToRestore(abandoned);
                }
            }
            (Stage::AskingToDropExports, Reply::Second) => self.quit(),
            _ => self.cancel(),
        }
    }

    fn restore(&mut self, abandoned: Abandoned, work: &mut Workspace) {
        self.open(abandoned.session.clone(), "Restored sheet", work);
        work.worksheet.document.mark_unsaved();
        self.file = abandoned.file.clone().map(|path| OpenFile { path, hash: None });
        if let Some(autosaver) = &mut self.autosaver {
            autosaver.adopt(abandoned, work.worksheet.document.revision());
        }
    }
}

fn describe(abandoned: &Abandoned) -> String {
    let sheet = &abandoned.session.sheet;
    let name = match &abandoned.file {
        Some(path) => file_name(path),
        None if sheet.title.is_empty() => "an untitled sheet".into(),
        None => format!("“{}”", excerpt(&sheet.title)),
    };
    let last = sheet
        .cells
        .last()
        .map_or(String::new(), |cell| format!(" Its last cell is: {}", excerpt(&cell.text)));
    format!("Mediant ended before the changes to {name} were saved.{last}")
}
