//! Generates the types of published protocols, if there are schemas.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rustc-check-cfg=cfg(cardano)\ncargo::rerun-if-env-changed=CDDL_CARDANO");
    if let Ok(folder) = env::var("CDDL_CARDANO") {
        println!("cargo::rustc-cfg=cardano");
        cddl_build::Config::new().file(format!("{folder}/schema.cddl")).roots(["block"]).compile()?;
    }
    if cfg!(feature = "protocols") {
        println!("cargo::rerun-if-env-changed=CDDL_CORPUS");
        let corpus = env::var("CDDL_CORPUS").map_err(|_| "the feature `protocols` needs CDDL_CORPUS")?;
        write_protocols(&fs::canonicalize(corpus)?, Path::new(&env::var("OUT_DIR")?))?;
    }
    Ok(())
}

/// Writes a module for each protocol that has messages, and a function that races each of its rules.
fn write_protocols(corpus: &Path, out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={}", corpus.display());
    let (mut modules, mut races) = (String::new(), String::new());
    for (number, protocol) in folders_in(corpus)?.iter().filter(|folder| folder.join("valid").is_dir()).enumerate() {
        let (mut schema, mut roots) = (fs::read_to_string(protocol.join("schema.cddl"))?, Vec::new());
        for (position, messages) in folders_in(&protocol.join("valid"))?.iter().enumerate() {
            // A rule of our own has a Rust name that is known here.
            let (root, rule) = (format!("raced{position}"), name_of(messages));
            writeln!(schema, "\n{root} = {rule}")?;
            roots.push(root);
            let name = format!("{}:{rule}", name_of(protocol));
            writeln!(races, "race_rule::<protocol_{number}::Raced{position}>({name:?}, {messages:?});")?;
        }
        let file = out.join(format!("protocol_{number}.cddl"));
        fs::write(&file, schema)?;
        let types = format!(r#"cddl_macro::include_cddl!({file:?}, edition = 2, roots = {roots:?}, allow = ["all"]);"#);
        writeln!(modules, "#[allow(dead_code)] mod protocol_{number} {{ {types} }}")?;
    }
    Ok(fs::write(out.join("protocols.rs"), format!("{modules}pub fn run() {{\n{races}}}\n"))?)
}

fn folders_in(parent: &Path) -> io::Result<Vec<PathBuf>> {
    let mut folders = fs::read_dir(parent)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    folders.retain(|path| path.is_dir());
    folders.sort();
    Ok(folders)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
