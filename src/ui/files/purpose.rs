//! What a file is being chosen for.

use crate::export::Format;
use crate::ui::visualiser::ChartFile;

pub enum Purpose {
    Open,
    Save,
    Export(Format),
    Chart(Box<ChartFile>),
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a sheet",
            Self::Save => "Save the sheet",
            Self::Export(_) => "Export the sheet",
            Self::Chart(_) => "Save the chart",
        }
    }

    pub fn extension(&self) -> &'static str {
        match self {
            Self::Open | Self::Save => "ron",
            Self::Export(format) => format.extension(),
            Self::Chart(chart) => chart.format.extension(),
        }
    }

    pub fn writes(&self) -> bool {
        !matches!(self, Self::Open)
    }

    /// A file name for the sheet called `name`; none for a file that is to be read.
    pub fn suggest(&self, name: &str) -> String {
        if !self.writes() {
            return String::new();
        }
        let stem = name.strip_suffix(".ron").unwrap_or(name);
        let words: Vec<_> = stem
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty())
            .collect();
        let stem: String = words.join("-").chars().take(60).collect();
        format!("{}.{}", if stem.is_empty() { "sheet" } else { &stem }, self.extension())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_cannot_name_another_folder() {
        assert_eq!(Purpose::Save.suggest("../1/3: a third"), "1-3-a-third.ron");
        assert_eq!(Purpose::Export(Format::Html).suggest("gears.ron"), "gears.html");
        assert_eq!(Purpose::Save.suggest("?"), "sheet.ron");
    }
}
