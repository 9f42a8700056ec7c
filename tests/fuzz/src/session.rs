//! Any bytes as a session file: nothing panics, and what loads is saved and loaded as the same.
#![no_main]

use libfuzzer_sys::fuzz_target;
use mediant::session::{Session, decode};

fuzz_target!(|bytes: &[u8]| {
    let session = match decode(bytes).and_then(|text| Session::from_ron(&text)) {
        Ok(session) => session,
        Err(cause) => return assert!(!cause.to_string().is_empty()),
    };
    let saved = session.to_ron();
    let again = Session::from_ron(&saved).unwrap_or_else(|cause| panic!("{cause}\n{saved}"));
    assert_eq!(again.to_ron(), saved);
    assert_eq!(again.sheet.system, session.sheet.system);
    let texts = |session: &Session| -> Vec<String> {
        let texts = session.sheet.cells.iter().map(|cell| cell.text.trim().to_owned());
        texts.filter(|text| !text.is_empty()).collect()
    };
    assert_eq!(texts(&again), texts(&session));
});
