//! Turns the case files, and the tables of the manual, into modules with one test each.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use toml::{Table, Value};

fn main() {
    let mut code = String::new();
    println!("cargo::rerun-if-changed=cases");
    let mut files: Vec<_> = fs::read_dir("cases").unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    for file in files {
        let table: Table = fs::read_to_string(&file).unwrap().parse().unwrap();
        let cases: String = table["case"].as_array().unwrap().iter().map(case).collect();
        write!(code, "/// Cases.\npub mod {} {{ {cases} }}", file.file_stem().unwrap().display()).unwrap();
    }
    for page in ["types", "controls"] {
        let path = format!("../docs/{page}.md");
        println!("cargo::rerun-if-changed={path}");
        write!(code, "#[cfg(test)] mod manual_{page} {{ {} }}", manual_rows(&fs::read_to_string(path).unwrap()))
            .unwrap();
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("cases.rs"), code).unwrap();
}

fn case(case: &Value) -> String {
    let text = |key: &str| case.get(key).and_then(Value::as_str).unwrap_or_default();
    let (name, schema, options) = (text("name").replace('-', "_"), text("schema"), text("options"));
    if case.get("error").is_some() {
        return format!("#[test] fn r#{name}() {{ crate::judge::assert_refused({schema:?}); }}\n");
    }
    let lists = ["valid", "invalid", "valid_json", "invalid_json"].map(|key| {
        let texts: Vec<_> =
            case.get(key).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str).collect();
        format!("{key}: &{texts:?}")
    });
    let (lists, strict) = (lists.join(", "), options.contains("strict = true"));
    format!(
        "/// A case.
        pub mod r#{name} {{
            cddl_macro::cddl!({schema:?}, allow = all, {options});
            /// In edition 2.
            pub mod edition_2 {{ cddl_macro::cddl!({schema:?}, edition = 2, allow = all, {options}); }}
            #[test] fn verdicts() {{
                let case = crate::judge::Case {{ schema: {schema:?}, strict: {strict}, {lists} }};
                case.check::<Start>(1);
                case.check::<edition_2::Start>(2);
            }}
        }}\n"
    )
}

/// Checks the rows of each table whose columns include CDDL, Rust, Example and Bytes.
fn manual_rows(page: &str) -> String {
    let (mut code, mut columns) = (String::new(), Vec::new());
    for (number, line) in page.lines().enumerate() {
        let cells: Vec<_> = line.split('|').map(str::trim).collect();
        if !line.starts_with('|') || cells.contains(&"Bytes") {
            columns = cells;
            continue;
        }
        if !columns.contains(&"Bytes") || line.starts_with("|---") {
            continue;
        }
        let cell = |name| columns.iter().position(|&column| column == name).and_then(|at| cells[at].split('`').nth(1));
        let (Some(cddl), Some(rust), Some(example), Some(bytes)) =
            (cell("CDDL"), cell("Rust"), cell("Example"), cell("Bytes"))
        else {
            panic!("this row lacks code in a cell, and so cannot be tested: {line}");
        };
        let (schema, line) = (format!("row = [x: {cddl}, bool]"), number + 1);
        write!(
            code,
            "#[allow(unused_imports)]
            mod line_{line} {{
                use std::collections::BTreeMap;
                use cddl_runtime::*;
                cddl_macro::cddl!({schema:?}, edition = 2, allow = all);
                #[test] fn is_true() {{ let _: {rust} = crate::judge::manual_row::<Row>({example:?}, {bytes:?}).x; }}
            }}\n"
        )
        .unwrap();
    }
    assert!(!code.is_empty(), "the page has no table to check");
    code
}
