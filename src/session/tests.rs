use std::fs;

use super::*;
use crate::lang::display::{Form, Style};
use crate::sheet::{Cell, Slider};

const CLEAN: &str = r#"Session(
    version: 1,
    system: "words:4",
    cells: [
        Note(text: "Café prices:
two lines"),
        Code(source: "é = 3¼ × 2"),
    ],
)
"#;

fn clean() -> Session {
    Session::from_ron(CLEAN).unwrap()
}

fn load(name: &str, bytes: &[u8]) -> Result<Loaded, LoadError> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    Session::load(&folder.path().join(name))
}

/// `text` in each encoding and with each line end that editors use.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        for text in [text.clone(), format!("\u{FEFF}{text}")] {
            all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            all.push(text.into_bytes());
        }
        if let (bytes, _, false) = encoding_rs::WINDOWS_1252.encode(&text) {
            all.push(bytes.into_owned());
        }
    }
    all
}

#[test]
fn every_encoding_gives_the_same_session() {
    for text in examples::ALL.iter().map(|example| example.ron).chain([CLEAN]) {
        let expected = Session::from_ron(text).unwrap();
        for bytes in encodings(text) {
            assert_eq!(load("sheet.ron", &bytes).unwrap().session, expected);
        }
    }
    for bytes in encodings("é = 3¼\n\n é × 2 \n") {
        let loaded = load("cells.txt", &bytes).unwrap();
        assert!(loaded.is_plain_text);
        assert_eq!(loaded.session.sheet, Sheet::of(System::default(), ["é = 3¼", "é × 2"]));
    }
}

#[test]
fn hand_written_spellings_give_the_same_session_under_any_name() {
    for text in [
        CLEAN.replace("Session", ""),
        CLEAN.replace("words", "WORDS"),
        CLEAN.replace("    version: 1,\n", "").replace("    ],", "    ], version: 1"),
        format!("// mine: all\n/* (of it) */ {}// the end", CLEAN.replace("1,", "1, // so far")),
        format!("#![enable(implicit_some)]\n{}", CLEAN.replace("2\")", "2\", slider: None)")),
    ] {
        for name in ["sheet.ron", "sheet.ron.txt"] {
            assert_eq!(load(name, text.as_bytes()).unwrap().session, clean(), "{text}");
        }
    }
}

#[test]
fn a_refusal_names_the_file_and_the_cause() {
    let with = |field: &str| CLEAN.replace("2\")", &format!("2\", {field})")).into_bytes();
    for (bytes, cause) in [
        (CLEAN.replace("1,", "3, novel: {<").into_bytes(), "version 3"),
        (CLEAN.replace("version: 1,", "novel: [A(b: 1)], version: 7,").into_bytes(), "version 7"),
        (CLEAN.replace("version: 1,", "").into_bytes(), "`version` is missing"),
        (CLEAN.replace("system", "sytem").into_bytes(), "line 3, column 5: unknown field `sytem`"),
        (CLEAN.replace("Code", "Plot").into_bytes(), "unknown name `Plot`"),
        (CLEAN.replace("words:4", "words:0").into_bytes(), "line 3"),
        (with("colour: 1"), "unknown field `colour`"),
        (with("display: (base: 61)"), "from 2 to 60"),
        (with("display: (places: 4000000000)"), "too large"),
        (with(r#"slider: (from: "0", to: "1", step: "0")"#), "step"),
        ([CLEAN.as_bytes(), b"// \xE9\n"].concat(), "line 10 is not valid UTF-8"),
        (b"\x89PNG\r\n\x1A\n\0\0\0\0".to_vec(), "not a text file"),
        (with("view: (zoom: (0.5, 0.25))"), "two rising numbers"),
        (
            CLEAN.replace("system:", &format!("compare: {:?}, system:", ["exact"; 7])).into(),
            "at most 6",
        ),
        (CLEAN.replace("two", "t\0wo").into_bytes(), "not a text file"),
        (b"1 + 1\n".to_vec(), "not a session"),
        (Vec::new(), "empty"),
    ] {
        let message = load("odd.ron", &bytes).unwrap_err().to_string();
        assert!(message.contains("odd.ron") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_file_cut_anywhere_is_said_to_be_cut_off() {
    for end in "Session(".len()..CLEAN.len() - 1 {
        let message = load("cut.ron", &CLEAN.as_bytes()[..end]).unwrap_err().to_string();
        assert!(message.contains("cut off"), "at {end}: {message}");
    }
}

#[test]
fn a_mistake_in_a_whole_file_is_named_and_not_taken_for_a_cut() {
    let one_line = |cells: &str| format!("Session(version: 1, cells: [{cells}])");
    for (text, cause) in [
        (CLEAN.replace("2\")", "2)"), "line 7, column 22: this text has no closing quote"),
        (CLEAN.replace("lines\")", "lines)"), "starts on line 5 may lack its closing quote"),
        (CLEAN.replace("words:4\"", "words:4"), "line 3"),
        (CLEAN.replace("    ],\n", ""), "line 8, column 1"),
        (CLEAN.replace("cells", "/* a /* b */ cells"), "is not closed"),
        (one_line(r#"Code(source: "1)"#), "no closing quote"),
        (one_line(r##"Code(source: r#"(" ["#, colour: 1)"##), "unknown field `colour`"),
        (one_line(r#"/* /* */ ( " */ Cod(source: "1")"#), "unknown name `Cod`"),
    ] {
        let message = Session::from_ron(&text).unwrap_err().to_string();
        assert!(message.contains(cause) && !message.contains("cut off"), "{text}: {message}");
    }
}

const COMMENTED: &str = r#"// For class 7b
/* a /* nested */
   comment */
Session(
    version: 1, // the oldest
    // small, to show rounding
    system: "words:4",
    cells: [ // in order
        // first
        Note(text: "two // no comment
lines"), /* one */ // two
        // second
        Code(source: "1"), // beside
        Code(source: "2"),
        // Code(source: "3"),
    ],
    view: (
        // the best one
        open: Gaps, // so far
    ),
)
// the end
"#;

#[test]
fn comments_are_written_back_where_they_were_and_follow_their_cells() {
    let mut session = Session::from_ron(COMMENTED).unwrap();
    assert_eq!(session.to_ron(), COMMENTED);
    session.sheet.cells[1].text = "11".into();
    session.sheet.cells.swap(1, 2);
    let moved =
        "\"2\"),\n        // second\n        Code(source: \"11\"), // beside\n        // Code";
    assert!(session.to_ron().contains(moved), "{}", session.to_ron());
}

#[test]
fn no_comment_is_lost_wherever_it_stands_and_whatever_is_deleted() {
    let text = include_str!("../../tests/compatibility/version-2.ron");
    let gaps: Vec<usize> = lexer::significant_tokens(text)
        .filter(|(_, span)| ["(", ",", ":", "["].contains(&&text[span.clone()]))
        .map(|(_, span)| span.end)
        .collect();
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..40 {
        let (mut commented, mut comments) = (text.to_owned(), Vec::new());
        for at in gaps.iter().rev().filter(|_| random.bool()).collect::<Vec<_>>() {
            let forms =
                [format!("// <{at}> \"(\n"), format!("/* <{at}>\n) */"), format!("/*<{at}>*/")];
            let comment = random.choice(forms).unwrap();
            commented.insert_str(*at, &comment);
            comments.push(comment.trim_end().to_owned());
        }
        let mut session = Session::from_ron(&commented).unwrap();
        session.sheet.cells.retain(|_| random.bool());
        session.view.take_if(|_| random.bool());
        session.sheet.title.clear();
        let saved = session.to_ron();
        let again = Session::from_ron(&saved).unwrap();
        assert_eq!((&again, again.to_ron()), (&session, saved.clone()));
        assert!(comments.iter().all(|comment| saved.matches(comment).count() == 1), "{saved}");
    }
}

#[test]
fn only_what_version_1_cannot_hold_makes_version_2() {
    let version = |change: &dyn Fn(&mut Sheet)| {
        let mut session = clean();
        change(&mut session.sheet);
        assert_eq!(Session::from_ron(&session.to_ron()).unwrap(), session);
        session.to_ron().lines().nth(1).unwrap().trim().to_owned()
    };
    assert_eq!(version(&|sheet| sheet.compare = vec![System::exact()]), "version: 1,");
    assert_eq!(version(&|sheet| sheet.compare = vec![System::exact(); 2]), "version: 2,");
    assert_eq!(version(&|sheet| sheet.cells[1].view.zoom = (1e-7, 0.5)), "version: 2,");
    assert!(!version1::fits(&CLEAN.replace("words:4", "binary32")));
    assert!(!version1::fits(&CLEAN.replace("2\")", "2\", display: (form: Percentage))")));
}

#[test]
fn a_file_past_the_limit_is_refused() {
    assert!(matches!(read_limited(io::repeat(b' ')), Err(Unreadable::TooLarge)));
}

#[test]
fn any_text_survives_saving_and_one_edit_changes_one_line() {
    let mut session = clean();
    assert_eq!(session.to_ron(), CLEAN);
    let odd = "\"a\" \\ 'b'  \n\r\n\t\0\u{FEFF}\u{2028}// */\\\n";
    session.sheet.title = odd.to_owned();
    session.sheet.seed = u64::MAX;
    session.sheet.display = Style { form: Form::Mixed, base: 60, places: Some(0) };
    session.sheet.cells.push(Cell { slider: Slider::around("x = -0.25"), ..Cell::code(odd) });
    let before = session.to_ron();
    assert_eq!(load("odd.ron", before.as_bytes()).unwrap().session, session);
    session.sheet.cells[1].text = "1".into();
    let after = session.to_ron();
    assert_eq!(before.lines().zip(after.lines()).filter(|(old, new)| old != new).count(), 1);
}

#[test]
fn an_unchanged_file_is_left_alone_and_an_outside_change_is_noticed() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) = (folder.path().join("sheet.ron"), format!("// mine\n{CLEAN}"));
    fs::write(&path, &text).unwrap();
    let hash = clean().save(&path).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), text);
    assert!(!hash.has_changed(&path));
    fs::write(&path, text.replace("mine", "ours")).unwrap();
    assert!(hash.has_changed(&path));
    assert!(!Session::default().save(&path).unwrap().has_changed(&path));
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions_and_a_failure_keeps_the_file() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (link, file) = (folder.path().join("link.ron"), folder.path().join("file.ron"));
    symlink("file.ron", &link).unwrap();
    Session::default().save(&link).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    clean().save(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);

    fs::set_permissions(&file, fs::Permissions::from_mode(0o440)).unwrap();
    let message = Session::default().save(&link).unwrap_err().to_string();
    assert!(message.contains("link.ron") && message.contains("read-only"), "{message}");
    assert_eq!(fs::read_to_string(&file).unwrap(), CLEAN);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_disk_that_fills_up_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.ron");
    clean().save(&path).unwrap();
    let failed = write_atomically_with(&path, |file| {
        file.write_all(&[b' '; 100_000])?;
        Err(io::ErrorKind::StorageFull.into())
    });
    assert!(failed.unwrap_err().to_string().ends_with("sheet.ron: the disk is full"));
    assert_eq!(fs::read_to_string(&path).unwrap(), CLEAN);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn only_the_work_of_a_closed_window_is_offered_and_only_to_one_window() {
    let folder = tempfile::tempdir().unwrap();
    let folders = UserFolders::at(folder.path());
    let (mut first, mut second) = (folders.recovery(), folders.recovery());
    let file = folder.path().join("my \"sheet\".ron");
    first.write(&Session::from_ron(COMMENTED).unwrap(), Some(&file)).unwrap();
    second.write(&Session::default(), None).unwrap();
    assert!(folders.abandoned().is_empty());

    drop(first);
    let mut offered = folders.abandoned();
    assert!(offered.len() == 1 && folders.abandoned().is_empty());
    let work = offered.remove(0);
    assert_eq!((&*work.session.to_ron(), &work.file), (COMMENTED, &Some(file)));
    work.discard();
    second.clear();
    assert_eq!(fs::read_dir(folder.path().join("recovery")).unwrap().count(), 0);
}

#[test]
fn preferences_come_back_and_bad_ones_do_no_harm() {
    let folder = tempfile::tempdir().unwrap();
    let folders = UserFolders::at(folder.path().join("new"));
    let mut preferences = Preferences {
        theme: Theme::Dark,
        window_size: Some([900.0, 600.0]),
        ..folders.preferences()
    };
    ["a", "b", "a"].into_iter().for_each(|name| preferences.remember(&folder.path().join(name)));
    assert_eq!(preferences.recent, ["a", "b"].map(|name| folder.path().join(name)));
    folders.save_preferences(&preferences).unwrap();
    assert_eq!(folders.preferences(), preferences);
    for text in ["(zoom: NaN, split: 9.0, window_size: (inf, 1.0), novel: 1)", "(zoom: "] {
        fs::write(folder.path().join("new/preferences.ron"), text).unwrap();
        assert_eq!(folders.preferences(), Preferences::default());
    }
}

#[test]
fn too_many_cells_are_neither_read_nor_saved() {
    let most = load("cells.txt", "1\n".repeat(MAX_CELLS).as_bytes()).unwrap().session;
    let ron = format!("(version: 1, cells: [{}])", "Note(text: \"\"),".repeat(MAX_CELLS + 1));
    for (name, text) in [("cells.txt", "1\n".repeat(MAX_CELLS + 1)), ("cells.ron", ron)] {
        let cause = load(name, text.as_bytes()).unwrap_err().cause;
        assert!(matches!(cause, Unreadable::TooManyCells), "{cause}");
    }
    let (mut more, folder) = (most, tempfile::tempdir().unwrap());
    more.sheet.cells.push(Cell::code("1"));
    let error = more.save(&folder.path().join("more.ron")).unwrap_err();
    assert!(error.to_string().contains("250,000 cells"), "{error}");
}
