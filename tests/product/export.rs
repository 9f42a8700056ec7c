//! Pages for readers who do not have Mediant.

use std::fs;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use mediant::session::Session;
use pulldown_cmark::{Event, Parser, Tag};

use crate::program::{mediant, text};

/// Markup in every place where a user can write.
const AWKWARD: &str = r#"Session(
    version: 1,
    title: "</title><script>a</script> ![x](https://example.org/x)",
    compare: "bits:8",
    cells: [
        Note(text: "*Well* <script>b</script> ![x](https://example.org/x.png)"),
        Note(text: "```\nnever closed"),
        Code(source: "\"`<script>c</script>``\" # ```\n# <img src=x>"),
        Code(source: "<script>d</script>"),
        Code(source: "277/642 # <script>e</script>"),
    ],
)"#;

fn exported(ron: &str, name: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let (file, output) = (folder.path().join("sheet.ron"), folder.path().join(name));
    fs::write(&file, ron).unwrap();
    let status = mediant(&["export", text(&file), "-o", text(&output)]).status;
    (status, fs::read_to_string(output).unwrap())
}

#[test]
fn a_page_holds_its_fractions_its_chart_and_its_source_and_needs_nothing_else() {
    let (status, page) = exported(AWKWARD, "page.HTML");
    assert_eq!(status, 1);
    for part in [
        "<em>Well</em>",
        "&lt;script&gt;b",
        r#"class="fraction""#,
        "<mark>",
        "<svg",
        r#"class="error""#,
    ] {
        assert!(page.contains(part), "no {part}");
    }
    for part in ["<script", "<img", "<link", "url(", "@import"] {
        assert!(!page.contains(part), "{part}");
    }
    let source = page.split("base64,").nth(1).and_then(|rest| rest.split('"').next()).unwrap();
    let source = String::from_utf8(BASE64_STANDARD.decode(source).unwrap()).unwrap();
    assert_eq!(Session::from_ron(&source).unwrap(), Session::from_ron(AWKWARD).unwrap());
}

#[test]
fn in_markdown_a_users_text_stays_text() {
    let (_, document) = exported(AWKWARD, "page.md");
    let events: Vec<Event> = Parser::new(&document).collect();
    let is_live = |event: &Event| {
        matches!(event, Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Image { .. }))
    };
    assert!(!events.iter().any(is_live), "{document}");
    for kept in [
        Event::Start(Tag::Emphasis),
        Event::Code("277/642".into()),
        Event::Code("\"`<script>c</script>``\"".into()),
    ] {
        assert!(events.contains(&kept), "{document}");
    }
}

#[test]
fn the_time_limit_covers_a_chart() {
    let folder = tempfile::tempdir().unwrap();
    let (file, page) = (folder.path().join("sheet.ron"), folder.path().join("page.html"));
    let view = r#"(fraction: (subject: Expression("iterate(abs, 1/3, 10^15)")))"#;
    fs::write(&file, format!("Session(version: 1, cells: [], view: {view})")).unwrap();
    mediant(&["export", text(&file), "-o", text(&page), "--timeout", "0.05"]);
    assert!(fs::read_to_string(page).unwrap().contains("A chart timed out"));
}
