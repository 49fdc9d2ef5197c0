//! Writes lines out, with the comments at their ends aligned.

/// Longer code would push its neighbours' comments out of sight, and make the output quadratic.
const WIDEST_ALIGNED: usize = 72;

#[derive(Default)]
pub(super) struct Line<'a> {
    /// With its indentation.
    pub code: String,
    /// Empty if there is none.
    pub comment: &'a str,
    /// The comment follows code, or continues one that does.
    pub is_in_margin: bool,
}

impl Line<'_> {
    fn width(&self) -> usize {
        self.code.chars().count()
    }

    /// Whether the code leaves room for an aligned comment.
    pub fn fits(&self) -> bool {
        self.code.chars().nth(WIDEST_ALIGNED).is_none()
    }

    pub fn is_aligned(&self) -> bool {
        self.is_in_margin && self.fits()
    }
}

pub(super) fn render(lines: &[Line<'_>]) -> String {
    let mut text = String::new();
    for run in lines.chunk_by(|above, below| above.is_aligned() && below.is_aligned()) {
        let widest = run.iter().map(Line::width).max().unwrap_or_default();
        for line in run {
            text.push_str(&line.code);
            if line.is_in_margin {
                text.extend(std::iter::repeat_n(' ', widest - line.width() + 1));
            }
            text.push_str(line.comment);
            text.push('\n');
        }
    }
    text
}
