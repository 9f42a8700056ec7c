//! Session files: the examples, what version 1 promised, and saves that are cut short.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use mediant::engine::flash::System;
use mediant::session::{Session, examples};
use mediant::sheet::{Evaluator, Outcome, Sheet};

use crate::program::mediant;

const VERSION_1: &str = "tests/compatibility/version-1.ron";

#[test]
fn every_shipped_session_is_an_example_and_runs_without_an_error() {
    for entry in fs::read_dir("sessions").unwrap() {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(&path).unwrap();
        assert!(
            examples::ALL.iter().any(|example| example.ron == text),
            "{path:?} is not in the menu"
        );
    }
    for example in examples::ALL {
        let sheet = example.session().sheet;
        let mut evaluator = Evaluator::new(&sheet.system, sheet.seed);
        for cell in sheet.cells.iter().filter(|cell| cell.is_code()) {
            if let Outcome::Failed(error) = evaluator.cell(&cell.text, cell.style).outcome {
                panic!("{}: {}: {error}", example.name, cell.text);
            }
        }
    }
}

#[test]
fn a_version_1_file_with_every_field_gives_the_same_output() {
    let run = mediant(&["run", "--json", VERSION_1]);
    assert_eq!(run.out, fs::read_to_string("tests/compatibility/version-1.jsonl").unwrap());
}

#[test]
fn a_version_1_file_with_every_field_is_saved_as_the_same_bytes() {
    let text = fs::read_to_string(VERSION_1).unwrap();
    assert_eq!(Session::from_ron(&text).unwrap().to_ron(), text);
}

/// This test starts itself again as a program that saves two sessions in turn until it is killed.
#[test]
fn a_save_that_is_killed_leaves_the_old_file_or_the_new() {
    const SAVE_TO: &str = "MEDIANT_TEST_SAVE_TO";
    let sessions = [("1", 100), ("2", 150)].map(|(digit, cells)| Session {
        sheet: Sheet::of(System::default(), vec![digit.repeat(2000); cells]),
        view: None,
    });
    if let Some(path) = env::var_os(SAVE_TO) {
        for session in sessions.iter().cycle().take(100_000) {
            session.save(Path::new(&path)).unwrap();
        }
        return;
    }
    let texts = sessions.each_ref().map(Session::to_ron);
    let (mut random, mut cut_short) = (fastrand::Rng::with_seed(5), 0);
    let name = thread::current().name().unwrap().to_owned();
    for round in 0.. {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sheet.ron");
        sessions[1].save(&path).unwrap();
        let mut saver = Command::new(env::current_exe().unwrap());
        saver.args(["--exact", &name]).env(SAVE_TO, &path).stdout(Stdio::null());
        let mut saver = saver.spawn().unwrap();
        let is_writing = || fs::read_dir(&folder).unwrap().count() > 1;
        let is_untouched = || fs::metadata(&path).unwrap().len() == texts[1].len() as u64;
        while !is_writing() && is_untouched() {
            assert_eq!(saver.try_wait().unwrap(), None, "the saver has ended");
            thread::sleep(Duration::from_micros(50));
        }
        thread::sleep(Duration::from_micros(random.u64(..4000) >> random.u32(..8)));
        saver.kill().unwrap();
        saver.wait().unwrap();
        assert!(
            texts.contains(&fs::read_to_string(&path).unwrap()),
            "round {round} left half a file"
        );
        cut_short += usize::from(is_writing());
        if round >= 50 && cut_short >= 10 {
            return;
        }
        assert!(round < 2000, "only {cut_short} kills fell within a save");
    }
}
