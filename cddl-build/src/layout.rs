//! What the formatter leaves undone. It puts no blank line between items, and it does not know that the arguments of
//! `mark_used!` are types, so it prints `Option < Bytes >`. Only white space changes here.

pub(crate) fn polish(code: &str) -> String {
    let mut polished = String::new();
    let mut previous = "";
    let mut is_in_mark_used = false;
    for line in code.lines() {
        let content = line.trim_start();
        if wants_blank_line(previous, content) {
            polished.push('\n');
        }
        is_in_mark_used |= content.contains("rt::mark_used!(") && !is_comment(content) && !content.contains('"');
        if is_in_mark_used {
            let indent = &line[..line.len() - content.len()];
            polished += indent;
            polished += &content.replace(" : ", ": ").replace(" < ", "<").replace(" >", ">");
            is_in_mark_used = !content.ends_with(");");
        } else {
            polished += line;
        }
        polished.push('\n');
        previous = content;
    }
    polished
}

fn is_comment(line: &str) -> bool {
    line.starts_with("//")
}

/// Whether one item ends with `previous` and another starts with `line`. Both come without their indentation.
fn wants_blank_line(previous: &str, line: &str) -> bool {
    const ITEM_STARTS: [&str; 8] = ["///", "#[", "impl ", "impl<", "fn ", "pub fn ", "struct ", "enum "];
    const MACROS_AFTER_IMPLS: [&str; 2] = ["rt::impl_", "rt::mark_used!"];
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| line.starts_with(start));
    match previous.chars().last() {
        _ if is_comment(previous) => false,
        Some('}') => starts_with_any(&ITEM_STARTS) || starts_with_any(&MACROS_AFTER_IMPLS),
        // The hidden names are short, and stay together as one block.
        Some(';') if line == "#[doc(hidden)]" => previous == "};",
        Some(';') => starts_with_any(&ITEM_STARTS),
        _ => false,
    }
}
