//! Saving, opening, exporting and recovering, and the questions that guard against loss.

use std::fs;
use std::path::{Path, PathBuf};

use eframe::egui::Key;
use mediant::session::{Session, UserFolders, examples};
use tempfile::TempDir;

use super::{CTRL, CTRL_SHIFT, Window};

/// A folder that holds a sheet of one cell.
pub fn saved(source: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.ron");
    fs::write(&path, format!("Session(version: 1, cells: [Code(source: {source:?})])")).unwrap();
    (folder, path)
}

pub fn sources_in(path: &Path) -> Vec<String> {
    Session::load(path)
        .unwrap()
        .session
        .sheet
        .cells
        .iter()
        .map(|cell| cell.text.to_string())
        .collect()
}

#[test]
fn a_sheet_is_saved_and_reopened_as_it_was_seen() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    let mut window = Window::with(&["x = 277/642", "7x"]);
    window.clicks(&["System family", "product", "Gaps"]);
    window.fill("Title", "Sevenths");
    window.chord(CTRL, Key::S);
    window.fill("File path", folder.path().join("mine").to_str().unwrap());
    window.expect("mine.ron · saved");

    let again = Window::open(Some(&path), None);
    assert_eq!(again.app().sheet(), window.app().sheet());
    assert_eq!(again.app().view(), window.app().view());
    again.expect("Result 1: ≈ 3/7");
}

#[test]
fn a_file_opens_ready_to_type_and_saves_with_no_dialog() {
    let (_folder, path) = saved("x = 2");
    let mut window = Window::open(Some(&path), None);
    window.enter("x + 1");
    window.chord(CTRL, Key::S);
    assert_eq!(sources_in(&path), ["x = 2", "x + 1"]);
}

#[test]
fn empty_cells_at_the_end_are_not_saved() {
    let (_folder, path) = saved("1");
    let mut window = Window::open(Some(&path), None);
    window.chord(CTRL, Key::Enter);
    window.press(Key::Enter);
    window.write("2");
    window.chord(CTRL, Key::Enter);
    window.write(" ");
    assert_eq!(window.sources(), ["1", "", "2", " "]);
    window.chord(CTRL, Key::S);
    assert_eq!(sources_in(&path), ["1", "", "2"]);
}

#[test]
fn unsaved_work_is_not_dropped_without_a_question() {
    let (_folder, path) = saved("1");
    let mut window = Window::open(Some(&path), None);
    window.enter("2");
    window.clicks(&["File", "New", "Cancel"]);
    assert_eq!(window.sources(), ["1", "2"]);
    window.clicks(&["File", "New", "Save them"]);
    assert!(window.sources().is_empty());
    assert_eq!(sources_in(&path), ["1", "2"]);
    window.enter("3");
    window.clicks(&["File", "Open recent", "sheet.ron", "Discard them"]);
    assert_eq!(window.sources(), ["1", "2"]);
}

#[test]
fn a_broken_file_is_named_and_leaves_the_sheet_alone() {
    let (folder, path) = saved("1");
    let broken = folder.path().join("broken.ron");
    fs::write(&broken, "Session(\n version: 1,\n colour: 3,\n)").unwrap();
    let mut window = Window::open(Some(&path), None);
    window.chord(CTRL_SHIFT, Key::O);
    window.fill("File path", broken.to_str().unwrap());
    assert!(
        window
            .labels()
            .iter()
            .any(|it| ["broken.ron", "3", "colour"].iter().all(|part| it.contains(part)))
    );
    window.click("OK");
    assert_eq!(window.sources(), ["1"]);
}

#[test]
fn a_failed_save_says_so_and_holds_back_what_was_to_follow() {
    let (folder, path) = saved("1");
    let mut window = Window::open(Some(&path), None);
    window.enter("2");
    folder.close().unwrap();
    window.clicks(&["File", "New", "Save them"]);
    window.expect("The sheet was not saved");
    window.click("OK");
    assert_eq!(window.sources(), ["1", "2"]);
    window.expect("unsaved changes");
}

#[test]
fn a_file_that_changed_or_exists_is_not_overwritten_unasked() {
    let ((_folder, path), (_other, theirs)) = (saved("1"), saved("9"));
    let mut window = Window::open(Some(&path), None);
    window.enter("2");
    fs::copy(&theirs, &path).unwrap();
    window.chord(CTRL, Key::S);
    window.click("Save under another name");
    window.fill("File path", theirs.to_str().unwrap());
    window.expect("Replace the file?");
    window.click("Cancel");
    assert_eq!([sources_in(&path), sources_in(&theirs)], [["9"], ["9"]]);
    window.chord(CTRL, Key::S);
    window.click("Save over it");
    assert_eq!(sources_in(&path), ["1", "2"]);
    window.chord(CTRL_SHIFT, Key::S);
    window.fill("File path", theirs.to_str().unwrap());
    window.click("Replace it");
    assert_eq!(sources_in(&theirs), ["1", "2"]);
}

#[test]
fn work_is_offered_back_after_a_crash_but_not_to_a_second_window() {
    let ((_folder, path), folders) = (saved("1"), tempfile::tempdir().unwrap());
    let mut crashing = Window::open(Some(&path), Some(folders.path()));
    crashing.enter("4321");
    crashing.wait_until(|_| holds_text(folders.path(), "4321"));
    assert!(!Window::open(None, Some(folders.path())).shows("Restore"));
    drop(crashing);

    Window::with(&[]).wait_until(|_| !UserFolders::at(folders.path()).abandoned().is_empty());
    let mut window = Window::open(None, Some(folders.path()));
    window.click("Restore it");
    assert_eq!(window.sources(), ["1", "4321"]);
    window.chord(CTRL, Key::S);
    window.click("Save over it");
    assert_eq!(sources_in(&path), ["1", "4321"]);
    window.wait_until(|_| !holds_text(folders.path(), "4321"));
}

#[test]
fn recovered_work_is_kept_for_next_time_until_it_is_discarded() {
    let folders = tempfile::tempdir().unwrap();
    let is_on_offer = |_: &Window| !UserFolders::at(folders.path()).abandoned().is_empty();
    let mut ending = Window::open(None, Some(folders.path()));
    ending.enter("4321");
    ending.harness.state_mut().as_mut().unwrap().exit();
    for answer in ["Ask next time", "Discard it"] {
        ending.wait_until(is_on_offer);
        let mut window = Window::open(None, Some(folders.path()));
        window.click(answer);
        assert!(!window.sources().contains(&"4321"));
    }
    assert!(!holds_text(folders.path(), "4321"));
}

/// Whether a file under `folder`, other than one still being written, holds `text` in a cell.
fn holds_text(folder: &Path, text: &str) -> bool {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).any(|path| {
        let is_whole = path.extension().is_some_and(|it| it == "ron");
        holds_text(&path, text)
            || (is_whole
                && fs::read_to_string(path).is_ok_and(|it| it.contains(&format!("\"{text}\""))))
    })
}

#[test]
fn the_layout_is_remembered() {
    let folders = tempfile::tempdir().unwrap();
    let mut window = Window::open(None, Some(folders.path()));
    window.expect("Key 7");
    window.clicks(&["View", "Keypad"]);
    window.harness.state_mut().as_mut().unwrap().exit();
    assert!(!Window::open(None, Some(folders.path())).shows("Key 7"));
}

#[test]
fn a_dropped_file_opens() {
    #[derive(Debug)]
    struct Dropped(PathBuf);
    impl eframe::egui::DroppedFile for Dropped {
        fn path(&self) -> &Path {
            &self.0
        }

        fn bytes(&self) -> Result<Vec<u8>, String> {
            fs::read(&self.0).map_err(|error| error.to_string())
        }
    }
    let ((_folder, path), mut window) = (saved("6 * 7"), Window::with(&[]));
    window.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
    window.settle();
    window.expect("Result 1: 42");
}

#[test]
fn a_sheet_is_exported_as_a_page_and_as_markdown() {
    let (mut window, folder) = (Window::with(&["1/2 + 1/3"]), tempfile::tempdir().unwrap());
    for command in ["Export as a web page…", "Export as Markdown…"] {
        window.clicks(&["File", command]);
        window.fill("File path", folder.path().join("page").to_str().unwrap());
    }
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(
        read("page.html").contains(r#"class="fraction""#) && !read("page.html").contains("<svg")
    );
    assert!(read("page.md").contains("1/2 + 1/3"));
}

#[test]
fn the_window_opens_on_the_tour_and_the_menu_opens_other_examples() {
    let mut window = Window::open(None, None);
    assert_eq!(window.app().sheet(), &examples::tour().session().sheet);
    let example = &examples::ALL[1];
    window.clicks(&["Examples", example.name]);
    assert_eq!(window.app().sheet(), &example.session().sheet);
}
