//! The window's own work on a sheet of 5,000 cells, one of them holding a million digits, and
//! on sheets of charts and of a long table.
//!
//! Frames are laid out and tessellated as for the screen, but not painted.

use std::time::{Duration, Instant};

use eframe::egui::{
    Context, Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2,
    RawInput, Rect, TouchPhase, pos2, vec2,
};
use mediant::System;
use mediant::session::Session;
use mediant::sheet::Sheet;
use mediant::ui::{App, Dialogs, Setup, install_theme};

const CELLS: usize = 5000;
const ROUNDS: usize = 200;
const OVER_SHEET: Pos2 = pos2(90.0, 250.0);

struct Window {
    ctx: Context,
    app: App,
}

impl Window {
    fn open(sources: &[String]) -> Self {
        let folder = tempfile::tempdir().expect("a temporary folder");
        let path = folder.path().join("long.ron");
        let sheet = Sheet::of(System::exact(), sources.iter().map(String::as_str));
        Session { sheet, view: None }.save(&path).expect("the sheet is saved");
        let ctx = Context::default();
        install_theme(&ctx);
        let app =
            App::new(&ctx, Setup { file: Some(path), folders: None, dialogs: Dialogs::InApp });
        let mut window = Self { ctx, app };
        window.settle();
        window
    }

    /// Frames of turning the wheel over the sheet, paced as a screen would pace them.
    fn scroll(&mut self, points: f32) -> Vec<Duration> {
        let wheel = Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta: vec2(0.0, points),
            phase: TouchPhase::Move,
            source: MouseWheelSource::Trackpad,
            modifiers: Modifiers::NONE,
        };
        let frame = |_| {
            std::thread::sleep(Duration::from_millis(16));
            self.frame(vec![Event::PointerMoved(OVER_SHEET), wheel.clone()])
        };
        (0..ROUNDS).map(frame).collect()
    }

    fn frame(&mut self, events: Vec<Event>) -> Duration {
        let screen_rect = Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1280.0, 800.0)));
        let start = Instant::now();
        let mut output = self.ctx.run_ui(
            RawInput { screen_rect, events, focused: true, ..RawInput::default() },
            |ui| {
                self.app.update();
                self.app.window_ui(ui);
            },
        );
        output.textures_delta.clear();
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        start.elapsed()
    }

    fn settle(&mut self) {
        for _ in 0..10 {
            self.frame(Vec::new());
            while self.app.is_busy() {
                std::thread::sleep(Duration::from_millis(1));
                self.frame(Vec::new());
            }
        }
    }

    /// From a key's frame to the end of the frame that shows its result.
    fn keystroke(&mut self, event: Event) -> Duration {
        let start = Instant::now();
        self.frame(vec![event]);
        while self.app.is_evaluating() {
            std::thread::yield_now();
        }
        self.frame(Vec::new());
        let took = start.elapsed();
        self.settle();
        took
    }
}

fn report(name: &str, target: u64, mut times: Vec<Duration>) {
    times.sort();
    let [median, slow, worst] =
        [50, 99, 100].map(|centile| times[(times.len() - 1) * centile / 100].as_secs_f64() * 1e3);
    println!("| {name} | {median:.2} | {slow:.2} | {worst:.2} | {target} |");
}

fn main() {
    let source = |n: usize| match n {
        0 => "x0 = 1/3".to_owned(),
        _ if n == CELLS - 3 => "1234567890".repeat(100_000),
        _ if n.is_multiple_of(2) => format!("x{n} = x{} + 1/7", n - 2),
        _ => format!("sqrt({n})"),
    };
    let mut window = Window::open(&(0..CELLS).map(source).collect::<Vec<_>>());
    window.keystroke(Event::Text("x2 + 1/3".into()));

    println!("| milliseconds | median | 99th centile | worst | target |\n|---|--:|--:|--:|--:|");
    report(
        "a frame, with the long cell in view",
        8,
        (0..ROUNDS).map(|_| window.frame(Vec::new())).collect(),
    );
    let backspace = Event::Key {
        key: Key::Backspace,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    let keys = [Event::Text("7".into()), backspace].into_iter().cycle().take(ROUNDS);
    report(
        "a keystroke, until its result is drawn",
        16,
        keys.map(|key| window.keystroke(key)).collect(),
    );
    report("a frame, scrolling fast", 8, window.scroll(300.0));

    let chart = |n: usize| match n % 5 {
        0 => format!("plot([sin, cos], 0, {})", n + 5),
        1 => format!("histogram(digits({n}^1000 + 7^900))"),
        2 => format!("plotgaps(\"fixed:{n}\")"),
        3 => format!("plotfraction(1/{n}, 2/3)"),
        _ => format!("plotcf(ln({n}), 40, \"terms\")"),
    };
    let mut window = Window::open(&(0..50).map(chart).collect::<Vec<_>>());
    report("a frame, scrolling through 50 chart cells", 8, window.scroll(-90.0));

    let mut window = Window::open(&["table(k, 1, 10^6, k^2, 1/k)".into()]);
    for pressed in [true, false] {
        let (pos, button, modifiers) = (OVER_SHEET, PointerButton::Primary, Modifiers::NONE);
        window.frame(vec![
            Event::PointerMoved(pos),
            Event::PointerButton { pos, button, pressed, modifiers },
        ]);
    }
    report("a frame, scrolling a table of a million rows", 16, window.scroll(-2000.0));
}
