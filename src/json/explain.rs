//! `mplc explain`.

use serde::Serialize;

/// Without a code.
#[derive(Serialize)]
pub struct Lessons {
    pub codes: Vec<Lesson>,
}

#[derive(Serialize)]
pub struct Lesson {
    pub code: &'static str,
    pub title: &'static str,
    /// In Markdown, with the two programs in it.
    pub text: &'static str,
    pub failing: Option<&'static str>,
    pub mended: Option<&'static str>,
}
