//! Draws a note's Markdown. HTML stays text and an image shows its description, so that a note
//! can load nothing.

use eframe::egui::{FontId, Label, RichText, Ui};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::theme::{Colours, bold};

const INDENT: f32 = 16.0;

#[derive(Clone, Default)]
struct Look {
    heading: Option<HeadingLevel>,
    strong: bool,
    emphasis: bool,
    struck: bool,
    code: bool,
    quoted: bool,
    link: Option<String>,
    depth: u8,
}

/// A paragraph, a heading or an item: runs of text that wrap together.
#[derive(Default)]
struct Block {
    marker: Option<String>,
    runs: Vec<(String, Look)>,
}

pub fn markdown_ui(ui: &mut Ui, text: &str) {
    for block in blocks(text) {
        let depth = block.runs.first().map_or(0, |(_, look)| look.depth.min(8));
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing = [0.0, 3.0].into();
            ui.spacing_mut().interact_size.y = 0.0;
            ui.add_space(INDENT * f32::from(depth.saturating_sub(block.marker.is_some().into())));
            if let Some(marker) = &block.marker {
                ui.add(Label::new(RichText::new(format!("{marker}  ")).weak()).selectable(false));
            }
            ui.vertical(|ui| {
                ui.horizontal_wrapped(|ui| {
                    block.runs.iter().for_each(|(text, look)| run_ui(ui, text, look));
                });
            });
        });
    }
}

fn run_ui(ui: &mut Ui, text: &str, look: &Look) {
    let colours = Colours::of(ui);
    let font = match look.heading {
        Some(HeadingLevel::H1) => bold(20.0),
        Some(HeadingLevel::H2) => bold(17.0),
        Some(_) => bold(15.0),
        None if look.code => FontId::monospace(13.5),
        None if look.strong => bold(14.0),
        None => FontId::proportional(14.0),
    };
    let mut text = RichText::new(text).font(font);
    if look.code {
        text = text.color(colours.function);
    } else if look.quoted {
        text = text.color(colours.faint);
    }
    if look.emphasis {
        text = text.italics();
    }
    if look.struck {
        text = text.strikethrough();
    }
    match &look.link {
        Some(address) => ui.hyperlink_to(text, address).on_hover_text(address),
        None => ui.add(Label::new(text).selectable(false)),
    };
}

fn blocks(text: &str) -> Vec<Block> {
    let (mut blocks, mut block) = (Vec::new(), Block::default());
    let (mut look, mut outer) = (Look::default(), Vec::new());
    let mut numbers: Vec<Option<u64>> = Vec::new();
    let mut end = |block: &mut Block| {
        if let Some((last, _)) = block.runs.last_mut() {
            last.truncate(last.trim_end_matches('\n').len());
            blocks.push(std::mem::take(block));
        }
    };
    for event in Parser::new_ext(text, Options::ENABLE_STRIKETHROUGH) {
        match event {
            Event::Start(tag) => {
                outer.push(look.clone());
                match tag {
                    Tag::Heading { level, .. } => look.heading = Some(level),
                    Tag::Strong => look.strong = true,
                    Tag::Emphasis | Tag::Image { .. } => look.emphasis = true,
                    Tag::Strikethrough => look.struck = true,
                    Tag::CodeBlock(_) => look.code = true,
                    Tag::BlockQuote(_) => {
                        (look.quoted, look.depth) = (true, look.depth.saturating_add(1))
                    }
                    Tag::Link { dest_url, .. } => {
                        let is_web = ["https://", "http://"]
                            .iter()
                            .any(|scheme| dest_url.starts_with(scheme));
                        look.link = is_web.then(|| dest_url.to_string());
                    }
                    Tag::List(first) => {
                        end(&mut block);
                        numbers.push(first);
                        look.depth = look.depth.saturating_add(1);
                    }
                    Tag::Item => {
                        block.marker = Some(match numbers.last_mut() {
                            Some(Some(number)) => {
                                format!("{}.", std::mem::replace(number, *number + 1))
                            }
                            _ => "•".into(),
                        });
                    }
                    _ => {}
                }
            }
            Event::End(tag) => {
                look = outer.pop().unwrap_or_default();
                match tag {
                    TagEnd::List(_) => drop(numbers.pop()),
                    TagEnd::Paragraph
                    | TagEnd::Heading(_)
                    | TagEnd::CodeBlock
                    | TagEnd::HtmlBlock
                    | TagEnd::Item => {
                        end(&mut block);
                    }
                    _ => {}
                }
            }
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                block.runs.push((text.to_string(), look.clone()));
            }
            Event::Code(text) => {
                block.runs.push((text.to_string(), Look { code: true, ..look.clone() }))
            }
            Event::SoftBreak => block.runs.push((" ".into(), look.clone())),
            Event::HardBreak => end(&mut block),
            Event::Rule => {
                block.runs.push(("⁂".into(), Look { quoted: true, ..look.clone() }));
                end(&mut block);
            }
            _ => {}
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_numbered_and_html_stays_text() {
        let line = |block: &Block| {
            block.marker.iter().chain(block.runs.iter().map(|(text, _)| text)).cloned().collect()
        };
        let lines: Vec<String> =
            blocks("# Top\n3. a <b>x</b>\n4. c\n   - d").iter().map(line).collect();
        assert_eq!(lines, ["Top", "3.a <b>x</b>", "4.c", "•d"]);
    }

    #[test]
    fn only_web_addresses_become_links() {
        let blocks =
            blocks("[a](https://example.org)[b](file:///bin/sh)![c](https://example.org/c)");
        let links: Vec<_> = blocks[0].runs.iter().map(|(_, look)| look.link.is_some()).collect();
        assert_eq!(links, [true, false, false]);
    }
}
