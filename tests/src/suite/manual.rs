//! The pages of the manual agree with each other and with the files that they show.

use std::fs;
use std::path::{Path, PathBuf};

/// The path and the text of each page. Paths are relative to this package.
fn pages() -> Vec<(PathBuf, String)> {
    let mut paths = vec![PathBuf::from("../README.md"), PathBuf::from("../CONTRIBUTING.md")];
    for folder in ["../docs", "../docs/recipes"] {
        let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        paths.extend(entries.filter(|path| path.is_file()));
    }
    paths.into_iter().map(|path| (path.clone(), read(&path))).collect()
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display())).replace("\r\n", "\n")
}

/// The parts of a page that are outside its blocks of code.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("\n```").step_by(2)
}

/// What a link to each heading has after its `#`.
fn anchors(page: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    for heading in prose(page).flat_map(str::lines).filter(|line| line.starts_with('#')) {
        let mut anchor = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        anchor.retain(|c| c.is_alphanumeric() || c == '-' || c == '_');
        anchors.push(anchor);
    }
    anchors
}

#[test]
fn each_link_leads_somewhere() {
    let mut broken = Vec::new();
    for (path, page) in pages() {
        for rest in prose(&page).flat_map(|text| text.split("](").skip(1)) {
            let link = rest.split(')').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.parent().unwrap().join(file) };
            let is_found = target.exists() && (anchor.is_empty() || anchors(&read(&target)).contains(&anchor.into()));
            if !is_found && !link.contains("://") {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn each_page_is_listed_and_has_its_examples_run() {
    let (readme, doctests) = (read(Path::new("../README.md")), include_str!("../lib.rs"));
    for (path, page) in pages() {
        let name = path.strip_prefix("..").unwrap().to_str().unwrap().replace('\\', "/");
        assert!(name == "README.md" || readme.contains(&format!("]({name})")), "the README does not list {name}");
        let is_run = doctests.contains(&format!("\"{name}\""));
        assert!(is_run || !name.starts_with("docs") || !page.contains("```rust"), "`pages!` does not list {name}");
    }
}

/// A block that starts with a comment such as `; schema/reading.cddl` shows the file that the examples compile.
#[test]
fn each_schema_that_is_shown_is_the_one_that_is_compiled() {
    for (path, page) in pages() {
        for rest in page.split("```cddl\n; schema/").skip(1) {
            let (name, rest) = rest.split_once('\n').unwrap();
            let shown = rest.split("```").next().unwrap();
            let file = read(&Path::new("schema").join(name));
            assert!(file.ends_with(shown), "{} shows another {name}", path.display());
        }
    }
}
