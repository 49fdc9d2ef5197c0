//! Makes Cargo run the build script again when a module appears.
//!
//! Cargo takes a path that does not exist for one that has changed, and would rebuild every time. So it is given the
//! folder, in which it watches everything. That will not do for a folder that the build itself writes in, such as
//! that of `Cargo.toml`, nor for one that does not exist yet. There it is given a folder of links to the absent
//! files: Cargo passes over a link that leads nowhere, and sees the file once there is one.

use std::collections::BTreeSet;
use std::path::{self, Path, PathBuf};
use std::{env, io};

/// The paths for `rerun-if-changed`. `output` is the file that the code is written to.
pub(crate) fn paths_to_watch(absent_files: &[PathBuf], output: &Path) -> BTreeSet<PathBuf> {
    let out_dir = env::var_os("OUT_DIR").map(PathBuf::from);
    let busy = [output.parent().map(Path::to_owned), out_dir.clone(), env::current_dir().ok()];
    let busy: Vec<_> = busy.iter().flatten().filter_map(|folder| nearest_existing(folder)).collect();

    let mut watched = BTreeSet::new();
    let mut linked = BTreeSet::new();
    for file in absent_files.iter().filter_map(|file| path::absolute(file).ok()) {
        let folder = file.parent().and_then(|folder| folder.canonicalize().ok());
        match folder.filter(|folder| !busy.iter().any(|busy| busy.starts_with(folder))) {
            Some(folder) => watched.insert(folder),
            None => linked.insert(file),
        };
    }
    if let Some(out_dir) = out_dir.filter(|_| !linked.is_empty()) {
        let mut name = output.file_name().unwrap_or_default().to_owned();
        name.push(".absent");
        let folder = out_dir.join(name);
        // Without links the build is still right. Only the next one may have to be asked for.
        watched.extend(link_all(&linked, &folder).is_ok().then_some(folder));
    }
    watched
}

fn nearest_existing(folder: &Path) -> Option<PathBuf> {
    path::absolute(folder).ok()?.ancestors().find_map(|each| each.canonicalize().ok())
}

#[cfg(unix)]
fn link_all(files: &BTreeSet<PathBuf>, folder: &Path) -> io::Result<()> {
    use std::fs;

    fs::create_dir_all(folder)?;
    for old in fs::read_dir(folder)? {
        fs::remove_file(old?.path())?;
    }
    for (index, file) in files.iter().enumerate() {
        std::os::unix::fs::symlink(file, folder.join(index.to_string()))?;
    }
    // Cargo would take a folder that was written during the build for a change.
    fs::File::open(folder)?.set_modified(std::time::UNIX_EPOCH)
}

/// On Windows, making a link takes a privilege.
#[cfg(not(unix))]
fn link_all(_files: &BTreeSet<PathBuf>, _folder: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
