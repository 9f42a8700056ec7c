//! The window, driven by its accessibility labels as a user would drive it.

mod cells;
mod charts;
mod document;
mod files;
mod layout;
mod quitting;
mod results;
mod typing;

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use eframe::egui::{self, Event, Key, Modifiers, OutputCommand, ViewportCommand};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use mediant::session::UserFolders;
use mediant::ui::{App, Dialogs, Setup, install_theme};

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

struct Window {
    harness: Harness<'static, Option<App>>,
    clipboard: String,
    is_closed: Rc<Cell<bool>>,
}

impl Window {
    /// The window as it opens on `file`, or on the tour, with its own settings in `folders`.
    fn open(file: Option<&Path>, folders: Option<&Path>) -> Self {
        let mut setup = Some(Setup {
            file: file.map(PathBuf::from),
            folders: folders.map(UserFolders::at),
            dialogs: Dialogs::InApp,
        });
        let is_closed = Rc::new(Cell::new(false));
        let closing = Rc::clone(&is_closed);
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            let app = app.get_or_insert_with(|| App::new(ui.ctx(), setup.take().unwrap()));
            app.update();
            app.window_ui(ui);
            if ui.ctx().viewport(|viewport| viewport.commands.contains(&ViewportCommand::Close)) {
                closing.set(true);
            }
        };
        let builder = Harness::builder().with_size([1280.0, 900.0]).with_step_dt(0.02);
        let harness = builder.with_context_setup(install_theme).build_ui_state(frame, None);
        let mut window = Self { harness, clipboard: String::new(), is_closed };
        window.settle();
        window
    }

    /// A new sheet into which these cells have been typed.
    fn with(cells: &[&str]) -> Self {
        let mut window = Self::open(None, None);
        window.chord(CTRL, Key::N);
        cells.iter().for_each(|cell| window.enter(cell));
        window
    }

    fn app(&self) -> &App {
        self.harness.state().as_ref().unwrap()
    }

    fn sources(&self) -> Vec<&str> {
        self.app().sheet().cells.iter().map(|cell| &*cell.text).collect()
    }

    fn step(&mut self) {
        self.harness.step();
        for command in &self.harness.output().platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.clipboard.clone_from(text);
            }
        }
    }

    /// Draws frames until `is_so`. The deadline only turns a hang into a failure.
    #[track_caller]
    fn wait_until(&mut self, mut is_so: impl FnMut(&Self) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(90);
        loop {
            self.step();
            if is_so(self) {
                return;
            }
            assert!(Instant::now() < deadline, "still waiting, with {:#?}", self.labels());
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// Waits until the workers are done and the layout has come to rest.
    fn settle(&mut self) {
        let mut calm = 0;
        self.wait_until(|window| {
            calm = if window.app().is_busy() { 0 } else { calm + 1 };
            calm > 3
        });
    }

    fn labels(&self) -> Vec<String> {
        let text = |node: Node| node.accesskit_node().label().or(node.value());
        self.harness.root().children_recursive().filter_map(text).collect()
    }

    fn shows(&self, text: &str) -> bool {
        self.labels().iter().any(|label| label.contains(text))
    }

    #[track_caller]
    fn expect(&self, text: &str) {
        assert!(self.shows(text), "no {text:?} in {:#?}", self.labels());
    }

    /// The control with this label, as against mere text that has it.
    #[track_caller]
    fn control<'a>(&'a self, label: &'a str) -> Node<'a> {
        let found = self
            .harness
            .query_all_by_label(label)
            .find(|node| node.accesskit_node().role() != egui::Role::Label);
        found.unwrap_or_else(|| panic!("no {label:?} in {:#?}", self.labels()))
    }

    fn is_enabled(&self, label: &str) -> bool {
        !self.control(label).accesskit_node().is_disabled()
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.control(label).click();
        self.settle();
    }

    #[track_caller]
    fn clicks(&mut self, labels: &[&str]) {
        for label in labels {
            self.click(label);
        }
    }

    fn chord(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn press(&mut self, key: Key) {
        self.chord(Modifiers::NONE, key);
    }

    fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.settle();
    }

    fn write(&mut self, text: &str) {
        self.send(Event::Text(text.into()));
    }

    fn enter(&mut self, text: &str) {
        self.write(text);
        self.press(Key::Enter);
    }

    /// Replaces the text of a field, and presses Enter.
    #[track_caller]
    fn fill(&mut self, label: &str, text: &str) {
        self.click(label);
        self.chord(CTRL, Key::A);
        self.enter(text);
    }

    fn drag(&mut self, from: egui::Pos2, to: egui::Pos2) {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        self.harness.hover_at(from.lerp(to, 0.5));
        self.harness.hover_at(to);
        self.harness.drop_at(to);
        self.settle();
    }
}
