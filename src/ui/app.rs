//! The app: its parts, their layout, and the carrying out of commands.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use eframe::egui::{self, CentralPanel, Context, Frame, Margin, Panel, Ui, ViewportCommand};

use super::command::Command;
use super::files::{Dialogs, Export, Files, Intent, Source, Workspace};
use super::keypad::Keypad;
use super::menu_bar::MenuBar;
use super::overlay::{Overlay, Share};
use super::request::{Request, Writing};
use super::status_bar::StatusBar;
use super::task::BackgroundTask;
use super::theme::Colours;
use super::visualiser::Visualisers;
use super::worksheet::{Snippet, Worksheet};
use crate::explore::View;
use crate::export;
use crate::lang::answer::Answer;
use crate::lang::display::{self, Style};
use crate::session::{Preferences, Theme, UserFolders};
use crate::sheet::Sheet;

/// The least width of either pane, in points, while the window has room for both.
const LEAST_PANE: f32 = 400.0;

/// Lines longer than this, in points, are hard to read.
const WIDEST_SHEET: f32 = 860.0;

/// What the app starts from.
pub struct Setup {
    /// The file to open in place of the tour.
    pub file: Option<PathBuf>,
    /// Where preferences and recovery files are kept.
    pub folders: Option<UserFolders>,
    pub dialogs: Dialogs,
}

pub struct App {
    worksheet: Worksheet,
    view: View,
    preferences: Preferences,
    files: Files,
    visualisers: Visualisers,
    keypad: Keypad,
    status: StatusBar,
    overlay: Option<Overlay>,
    writing: Option<BackgroundTask<(Writing, Result<String, String>)>>,
    title: String,
}

impl App {
    pub fn new(ctx: &Context, setup: Setup) -> Self {
        let preferences = setup.folders.as_ref().map(UserFolders::preferences).unwrap_or_default();
        ctx.set_zoom_factor(preferences.zoom);
        let mut app = Self {
            worksheet: Worksheet::new(ctx, Sheet::default()),
            view: View::default(),
            files: Files::new(ctx, setup.folders, setup.dialogs, &preferences),
            preferences,
            visualisers: Visualisers::default(),
            keypad: Keypad::default(),
            status: StatusBar::default(),
            overlay: None,
            writing: None,
            title: String::new(),
        };
        app.set_theme(ctx, app.preferences.theme);
        let (files, mut work) = app.files_and_work();
        files.start(setup.file, &mut work);
        app
    }

    pub fn sheet(&self) -> &Sheet {
        self.worksheet.document.sheet()
    }

    pub fn view(&self) -> &View {
        &self.view
    }

    pub fn is_evaluating(&self) -> bool {
        self.worksheet.is_busy()
    }

    /// Whether anything is still being evaluated, drawn, read or written.
    pub fn is_busy(&self) -> bool {
        self.is_evaluating()
            || self.worksheet.is_drawing()
            || self.visualisers.is_busy()
            || self.files.is_busy()
            || self.writing.is_some()
    }

    fn files_and_work(&mut self) -> (&mut Files, Workspace<'_>) {
        let Self { files, worksheet, view, visualisers, preferences, status, .. } = self;
        (files, Workspace { worksheet, view, pins: &mut visualisers.pins, preferences, status })
    }

    /// What must go on while the window is hidden too: saving, recovery, and closing.
    pub fn update(&mut self) {
        let (files, mut work) = self.files_and_work();
        files.update(&mut work);
    }

    /// The last chance to keep unsaved work and the preferences.
    pub fn exit(&mut self) {
        let (files, work) = self.files_and_work();
        files.exit(&work);
    }

    pub fn window_ui(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        let was_covered = self.is_covered();
        if !was_covered {
            Command::pressed(&ctx).into_iter().for_each(|command| self.run(&ctx, command));
        }
        self.take_writing(&ctx);
        if !was_covered && self.is_covered() {
            ctx.memory_mut(|memory| memory.stop_text_input());
        }

        let mut requests = Vec::new();
        self.panes_ui(ui, &mut requests);
        self.overlay = self.overlay.take().and_then(|overlay| overlay.show(&ctx, &mut requests));
        let (files, mut work) = self.files_and_work();
        files.dialog_ui(&mut work);
        if was_covered && !self.is_covered() {
            self.worksheet.resume();
            ctx.request_repaint();
        }
        for request in requests {
            self.carry_out(&ctx, request);
            ctx.request_repaint();
        }
        if let Some(refusal) = self.worksheet.refusal.take() {
            self.status.say(refusal);
            ctx.request_repaint();
        }
        self.worksheet.submit();
        self.note_window(&ctx);
    }

    fn is_covered(&self) -> bool {
        self.overlay.is_some() || self.files.has_dialog()
    }

    fn panes_ui(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        let colours = Colours::of(ui);
        let bar =
            |margin| Frame::new().fill(colours.chrome).inner_margin(Margin::symmetric(10, margin));
        let paper = Frame::new().fill(colours.paper);
        Panel::top("menus").frame(bar(5)).show(ui, |ui| {
            let Self { worksheet, preferences, .. } = self;
            MenuBar { worksheet, preferences, requests }.show(ui);
        });
        Panel::bottom("status").frame(bar(1)).show(ui, |ui| {
            let writing = self.writing.is_some();
            self.status.show(ui, &self.files, &self.worksheet, writing, requests);
        });

        self.visualisers.pins.keep(&mut self.view, self.worksheet.document.sheet());
        let width = ui.available_width();
        let mut worksheet_ui = |ui: &mut Ui| {
            if self.preferences.keypad {
                Panel::bottom("keypad").frame(bar(8)).show(ui, |ui| {
                    self.keypad.show(ui, &mut self.worksheet, requests);
                });
            }
            self.worksheet.show(ui, requests);
        };
        if !self.preferences.side_pane {
            let margin = (width - WIDEST_SHEET).max(0.0) / 2.0;
            for side in [Panel::left("left margin"), Panel::right("right margin")] {
                side.frame(Frame::new().fill(colours.chrome))
                    .resizable(false)
                    .exact_size(margin)
                    .show(ui, |_| {});
            }
            CentralPanel::default().frame(paper).show(ui, worksheet_ui);
            return;
        }
        let least = LEAST_PANE.min(0.45 * width);
        let wanted = (self.preferences.split * width).clamp(least, width - least).round();
        let left = Panel::left("worksheet").frame(paper).resizable(false).exact_size(wanted);
        let left = left.show(ui, &mut worksheet_ui);
        CentralPanel::default().frame(paper).show(ui, |ui| {
            self.visualisers.show(ui, &mut self.view, &self.worksheet, requests);
        });
        // The split is kept as a share, so that both panes grow with the window.
        if let Some(x) = super::widgets::divider_ui(ui, left.response.rect) {
            self.set_split(x / width);
        }
    }

    fn set_split(&mut self, share: f32) {
        self.preferences.split = share.clamp(0.1, 0.9);
    }

    fn carry_out(&mut self, ctx: &Context, request: Request) {
        match request {
            Request::Run(command) => self.run(ctx, command),
            Request::File(intent) => self.files.ask(intent),
            Request::Type(snippet) => self.worksheet.type_in(&snippet),
            Request::Append(lines) => self.worksheet.append(&lines),
            Request::Insert(below, cell) => self.worksheet.insert_below(below, *cell),
            Request::Say(message) => self.status.say(message),
            Request::Visualise(cell, visualiser) => {
                self.preferences.side_pane = true;
                self.worksheet.select(cell);
                self.view.open = visualiser;
                self.view.unpin();
            }
            Request::Write(answer, style, purpose) => {
                let work = move || (purpose, write(&answer, style, purpose));
                self.writing = Some(BackgroundTask::spawn(ctx, work));
            }
        }
    }

    fn run(&mut self, ctx: &Context, command: Command) {
        match command {
            Command::New => self.files.ask(Intent::Load(Source::Blank)),
            Command::Open => self.files.ask(Intent::Load(Source::Chosen)),
            Command::OpenByPath => self.files.ask(Intent::Load(Source::Typed)),
            Command::Save => self.files.ask(Intent::Save),
            Command::SaveAs => self.files.ask(Intent::SaveAs),
            Command::Import => self.files.ask(Intent::Import),
            Command::Export(format) => {
                self.files.ask(Intent::Export(Export::Still(format), Default::default()))
            }
            Command::Share(medium) => self.overlay = Some(Overlay::Share(Share::new(medium))),
            Command::Quit => self.files.ask(Intent::Quit),
            Command::Undo => self.worksheet.undo(),
            Command::Redo => self.worksheet.redo(),
            Command::Cell(command) => self.worksheet.run(command),
            Command::Find => self.worksheet.open_find(),
            Command::Stop => {
                self.worksheet.stop();
                self.visualisers.stop();
                self.files.stop(&mut self.status);
                self.writing = None;
            }
            Command::RunAgain => self.worksheet.run_again(),
            Command::NewSeed => {
                // The standard library keys each `RandomState` from the system's entropy.
                let seed = RandomState::new().hash_one(()) % 1_000_000_000;
                self.worksheet.document.set_seed(seed);
                self.status.say(format!("The seed is now {seed}"));
            }
            Command::Show(visualiser) => {
                (self.view.open, self.preferences.side_pane) = (visualiser, true)
            }
            Command::SidePane => {
                self.preferences.side_pane ^= true;
                self.visualisers =
                    Visualisers::with_pins(std::mem::take(&mut self.visualisers.pins));
            }
            Command::Compare => self.worksheet.toggle_comparison(),
            Command::Keypad => self.preferences.keypad ^= true,
            Command::Names => self.worksheet.shows_names ^= true,
            Command::WidenWorksheet => self.set_split(self.preferences.split + 0.05),
            Command::WidenChart => self.set_split(self.preferences.split - 0.05),
            Command::Theme(theme) => self.set_theme(ctx, theme),
            Command::ZoomIn => self.set_zoom(ctx, self.preferences.zoom + 0.1),
            Command::ZoomOut => self.set_zoom(ctx, self.preferences.zoom - 0.1),
            Command::ZoomReset => self.set_zoom(ctx, 1.0),
            Command::Palette => self.overlay = Some(Overlay::Palette(Default::default())),
            Command::Help => self.overlay = Some(Overlay::Help(Default::default())),
            Command::Shortcuts => self.overlay = Some(Overlay::Shortcuts),
            Command::About => self.overlay = Some(Overlay::About),
        }
        ctx.request_repaint();
    }

    fn set_theme(&mut self, ctx: &Context, theme: Theme) {
        self.preferences.theme = theme;
        ctx.set_theme(match theme {
            Theme::System => egui::ThemePreference::System,
            Theme::Light => egui::ThemePreference::Light,
            Theme::Dark => egui::ThemePreference::Dark,
        });
    }

    fn set_zoom(&mut self, ctx: &Context, zoom: f32) {
        self.preferences.zoom = (zoom.clamp(0.5, 3.0) * 10.0).round() / 10.0;
        ctx.set_zoom_factor(self.preferences.zoom);
    }

    fn take_writing(&mut self, ctx: &Context) {
        match BackgroundTask::finished(&mut self.writing) {
            None => {}
            Some(Err(crashed)) => self.status.say(crashed.to_string()),
            Some(Ok((_, Err(cause)))) => self.status.say(cause),
            Some(Ok((Writing::Insert, Ok(text)))) => {
                self.worksheet.type_in(&Snippet::Operand(text));
            }
            Some(Ok((Writing::ShowInFull, Ok(text)))) => {
                self.overlay = Some(Overlay::full_text(text.into()));
            }
            Some(Ok((_, Ok(text)))) => {
                ctx.copy_text(text);
                self.status.say("Copied");
            }
        }
    }

    /// Keeps the title bar current, and the size for the next start.
    fn note_window(&mut self, ctx: &Context) {
        let mark = if self.worksheet.document.is_modified() { "• " } else { "" };
        let title = format!("{mark}{} — Mediant", self.files.name());
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        let size = ctx.viewport_rect().size() * ctx.zoom_factor();
        self.preferences.window_size = Some(size.round().into());
    }
}

/// The text of a result for one of its uses, with its digits proved to the places of `style`.
fn write(answer: &Answer, style: Style, purpose: Writing) -> Result<String, String> {
    answer.check_budget_for_text(style).map_err(|error| error.to_string())?;
    let value = answer.value();
    let refined = || display::refine(answer, style).map_err(|error| error.to_string());
    Ok(match purpose {
        Writing::Insert => display::whole(value),
        Writing::CopyWhole => display::whole_in(value, style.form),
        Writing::CopyForSpreadsheet => export::tab_separated(value),
        Writing::CopyLatex => display::latex(value, refined()?.as_ref(), style),
        Writing::CopyDigits | Writing::ShowInFull => {
            display::full(value, refined()?.as_ref(), style)
        }
    })
}
