//! A worksheet as an HTML page or as Markdown.
