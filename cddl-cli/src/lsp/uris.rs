//! `file:` URIs (RFC 8089) and paths.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use lsp_types::Uri;

/// The path of a file. A document that is in no file, such as `untitled:1`, gets its URI as a path that leads nowhere.
pub fn to_path(uri: &Uri) -> PathBuf {
    if !uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file")) {
        return uri.as_str().into();
    }
    let path = uri.path().as_estr().decode().into_string_lossy();
    match uri.authority().map(|authority| authority.as_str()) {
        Some(host) if !matches!(host, "" | "localhost") => format!("//{host}{path}").into(),
        // `/C:/a.cddl` has a slash too many.
        _ if cfg!(windows) => path.trim_start_matches('/').into(),
        _ => path.as_ref().into(),
    }
}

/// The URI of an absolute path.
pub fn from_path(path: &Path) -> Option<Uri> {
    let mut text = path.to_str()?.to_owned();
    if cfg!(windows) {
        text = text.replacen(r"\\?\UNC\", r"\\", 1).replacen(r"\\?\", "/", 1).replace('\\', "/");
    }
    let mut uri = String::from(if text.starts_with("//") { "file:" } else { "file://" });
    for byte in text.bytes() {
        match byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            true => uri.push(byte.into()),
            false => write!(uri, "%{byte:02X}").ok()?,
        }
    }
    uri.parse().ok()
}
