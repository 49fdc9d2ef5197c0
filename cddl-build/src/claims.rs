//! Keeps one schema from overwriting the code of another, as `v1/message.cddl` and `v2/message.cddl` would.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::Error;

/// What a file of code was made from.
pub(crate) struct Origin {
    pub files: Vec<PathBuf>,
    /// The options as text, where one file with other options counts as another schema.
    pub options: Option<String>,
}

/// The files that this process has written. A build script is one process.
static CLAIMS: Mutex<BTreeMap<PathBuf, Origin>> = Mutex::new(BTreeMap::new());

/// Calls `write`, unless `output` has the code of another schema.
pub(crate) fn write_once(
    output: &Path,
    origin: Origin,
    write: impl FnOnce() -> Result<(), Error>,
) -> Result<(), Error> {
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(earlier) = claims.get(&identity(output)).filter(|_| output.exists()) {
        let identities = |origin: &Origin| origin.files.iter().map(|file| identity(file)).collect::<Vec<_>>();
        let clash = match identities(earlier) == identities(&origin) {
            false => Some(format!("{} and of {}", listed(&earlier.files), listed(&origin.files))),
            true if earlier.options != origin.options => {
                Some(format!("{} with two sets of options", listed(&origin.files)))
            }
            true => None,
        };
        if let Some(clash) = clash {
            let output = output.display();
            let message = format!("{output} would hold the code of {clash}: name another file with `Config::out_file`");
            return Err(Error::message(message));
        }
    }
    write()?;
    claims.insert(identity(output), origin);
    Ok(())
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

fn listed(files: &[PathBuf]) -> String {
    files.iter().map(|file| file.display().to_string()).collect::<Vec<_>>().join(" + ")
}
