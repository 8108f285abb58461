//! Files and standard streams.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use sdecay::{Error, Slha, scan};

use crate::Failure;

/// Writes a line such as `warning: ...` to standard error.
pub fn report(level: &str, message: &impl Display) {
    // If standard error is closed, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{level}: {message}");
}

/// Reads a document, gzipped or not, from a file or from standard input.
pub fn read(path: Option<&Path>) -> Result<Slha, Error> {
    match path {
        Some(path) => scan::open_slha(path),
        None => scan::read_slha(io::stdin()),
    }
}

/// The refusal of an input, which names its file.
pub fn refused(path: Option<&Path>, error: &Error) -> Failure {
    Failure::Refused(format!("{}: {error}", path.unwrap_or("standard input".as_ref()).display()))
}

/// Writes to a file or to standard output.
pub fn store(path: Option<&Path>, content: &[u8]) -> Result<(), Failure> {
    let result = match path {
        Some(path) => replace(path, content),
        None => match io::stdout().write_all(content).and_then(|()| io::stdout().flush()) {
            // The reader, such as `head`, has seen enough.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            result => result,
        },
    };
    result.map_err(|cause| {
        Failure::Refused(format!(
            "cannot write {}: {cause}",
            path.unwrap_or("standard output".as_ref()).display()
        ))
    })
}

/// Replaces a file by a complete new one, or leaves it as it was. A link is followed, the
/// permissions are kept, and a device or a pipe is simply written to.
pub fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, content);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    let mut new =
        tempfile::Builder::new().prefix(".sdecay-").make_in(path.parent().unwrap_or(&path), create)?;
    new.write_all(content)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
        new.as_file().sync_all()?;
    }
    new.persist(&path).map(drop).map_err(|failure| failure.error)
}
