//! The window at rest, and at the ends of its range of sizes.

use eframe::egui::{Key, Rect, Role, ViewportId, pos2};
use egui_kittest::kittest::{NodeT, Queryable};
use mediant::explore::Visualiser;
use mediant::lang::builtins;

use super::{CTRL, Window};

#[test]
fn controls_stay_inside_the_window_and_apart_from_900_by_600_to_4k() {
    for corner in [pos2(900.0, 600.0), pos2(3840.0, 2160.0)] {
        let mut window = Window::with(&["277/642"]);
        window.harness.set_size(corner.to_vec2());
        window.settle();
        for visualiser in Visualiser::ALL {
            window.click(visualiser.label());
            let buttons = window.harness.query_all_by_role(Role::Button);
            let mut buttons: Vec<_> =
                buttons.map(|it| (it.accesskit_node().label(), it.rect().shrink(1.0))).collect();
            // The keypad's functions scroll.
            buttons.retain(|(label, _)| {
                label.as_ref().and_then(|it| builtins::find(it.strip_prefix("Key ")?)).is_none()
            });
            assert!(buttons.len() > 40);
            for (index, (label, rect)) in buttons.iter().enumerate() {
                assert!(label.as_ref().is_some_and(|label| !label.is_empty()), "{rect:?}");
                assert!(
                    Rect::from_min_max(pos2(0.0, 0.0), corner).contains_rect(*rect),
                    "{label:?}"
                );
                let overlap = buttons[..index].iter().find(|other| other.1.intersects(*rect));
                assert!(overlap.is_none(), "{label:?} meets {overlap:?} at {corner}");
            }
        }
    }
}

#[test]
fn the_divider_moves_by_dragging_and_from_the_keyboard() {
    let mut window = Window::with(&[]);
    let divider = |window: &Window| window.control("Divider between the panes").rect().center();
    let start = divider(&window);
    window.chord(CTRL, Key::CloseBracket);
    let moved = divider(&window);
    assert!(moved.x > start.x + 30.0);
    window.drag(moved, pos2(450.0, moved.y));
    assert!((divider(&window).x - 450.0).abs() < 15.0);
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let mut window = Window::with(&["sqrt(2)"]);
    window.wait_until(|window| {
        window.harness.output().viewport_output[&ViewportId::ROOT].repaint_delay.as_secs() > 3600
    });
    window.expect("Result 1");
}
