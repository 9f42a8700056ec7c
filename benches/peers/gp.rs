//! Times PARI/GP, in a process of its own.

use std::io::Write;
use std::process::{Command, Stdio};

/// The CPU time that `gp` takes over `work` on one thread, if it is installed.
pub fn gp_seconds(setup: &str, work: &str) -> Option<f64> {
    let mut gp = Command::new("gp")
        .args(["-q", "-f", "-s", "400M", "--default", "nbthreads=1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .ok()?;
    let script = format!("{setup}; t = getabstime(); {work}; print(getabstime() - t)\n");
    gp.stdin.take()?.write_all(script.as_bytes()).ok()?;
    let printed = String::from_utf8(gp.wait_with_output().ok()?.stdout).ok()?;
    Some(printed.trim().parse::<f64>().expect("gp prints milliseconds") / 1000.0)
}
