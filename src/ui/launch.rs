//! Opens the native window around the app.

use std::path::PathBuf;

use eframe::egui::{self, ViewportBuilder};

use super::app::{App, Setup};
use super::files::Dialogs;
use super::typeahead::Typeahead;
use crate::session::UserFolders;

const FIRST_SIZE: [f32; 2] = [1280.0, 800.0];
const LEAST_SIZE: [f32; 2] = [900.0, 600.0];

#[derive(Debug, thiserror::Error)]
pub enum LaunchError {
    #[error("there is no display to open a window on; `mediant eval` computes without one")]
    NoDisplay,
    #[error("the window could not be opened: {0}; `mediant eval` computes without one")]
    Window(String),
}

/// Opens the window on `file`, or on the tour, and returns when it is closed.
pub fn run(file: Option<PathBuf>) -> Result<(), LaunchError> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err(LaunchError::NoDisplay);
    }
    let folders = UserFolders::for_user();
    let size = folders.as_ref().and_then(|folders| folders.preferences().window_size);
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png"));
    let viewport = ViewportBuilder::default()
        .with_app_id("mediant")
        .with_icon(icon.unwrap_or_default())
        .with_inner_size(size.unwrap_or(FIRST_SIZE))
        .with_min_inner_size(LEAST_SIZE);
    let options = eframe::NativeOptions {
        viewport,
        // The Quit of winit's menu ends the program at once. Without it, Cmd+Q is our own command.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..Default::default()
    };
    let create = |creation: &eframe::CreationContext| {
        super::theme::install(&creation.egui_ctx);
        let dialogs = creation.winit_window().cloned().map_or(Dialogs::InApp, Dialogs::System);
        let app = App::new(&creation.egui_ctx, Setup { file, folders, dialogs });
        Ok(Box::new(Native { app, typeahead: Typeahead::default() }) as Box<dyn eframe::App>)
    };
    let ended = eframe::run_native("Mediant", options, Box::new(create))
        .map_err(|error| LaunchError::Window(error.to_string()));
    // After a double click there is no console to read the error in.
    if let (Err(error), true) = (&ended, cfg!(windows)) {
        let dialog =
            rfd::MessageDialog::new().set_title("Mediant").set_level(rfd::MessageLevel::Error);
        dialog.set_description(error.to_string()).show();
    }
    ended
}

struct Native {
    app: App,
    typeahead: Typeahead,
}

impl eframe::App for Native {
    fn raw_input_hook(&mut self, ctx: &egui::Context, input: &mut egui::RawInput) {
        if self.typeahead.admit(&mut input.events) {
            ctx.request_repaint();
        }
    }

    fn logic(&mut self, _ctx: &egui::Context, _frame: &mut eframe::Frame) {
        self.app.update();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.app.window_ui(ui);
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.app.exit();
    }
}
