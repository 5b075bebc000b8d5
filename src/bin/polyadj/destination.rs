//! Where a result goes: standard output, or a file that is replaced only once the result is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use polyadj::{Error, Format, Result};

use crate::interrupt;

/// The unfinished file, which an interrupt removes.
pub static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

pub fn format_of(path: Option<&Path>) -> Result<Format> {
    let extension = path.and_then(Path::extension).map(|extension| extension.to_string_lossy().to_lowercase());
    Ok(match extension.as_deref() {
        None | Some("txt" | "out" | "dat") => Format::Text,
        Some("tex") => Format::Latex,
        Some("py") => Format::Sympy,
        Some("gp") => Format::Pari,
        Some("wl" | "wls") => Format::Mathematica,
        Some("m") => Format::Matlab,
        Some(other) => other
            .parse()
            .map_err(|_| Error::Invalid(format!("the extension .{other} names no format: add --format")))?,
    })
}

/// Says which file an error is about.
pub fn about(path: &Path, error: io::Error) -> Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display())).into()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Fails now, rather than after the work, if the file has no folder to go in.
pub fn check(path: Option<&Path>) -> Result<()> {
    match path {
        Some(path) if path.is_dir() => Err(about(path, io::ErrorKind::IsADirectory.into())),
        Some(path) => fs::metadata(folder_of(path)).map(drop).map_err(|error| about(path, error)),
        None => Ok(()),
    }
}

pub fn write(path: Option<&Path>, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let fill = |out: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        content(&mut out).and_then(|()| Ok(out.flush()?))
    };
    let Some(path) = path.filter(|path| *path != Path::new("-")) else { return fill(&mut io::stdout().lock()) };
    let written = match fs::metadata(path) {
        // A device or a pipe cannot be replaced.
        Ok(existing) if !existing.is_file() => {
            File::create(path).map_err(Error::from).and_then(|mut file| fill(&mut file))
        }
        existing => replace(&fs::canonicalize(path).unwrap_or_else(|_| path.into()), existing.ok(), fill),
    };
    written.map_err(|error| if let Error::Io(error) = error { about(path, error) } else { error })
}

fn replace(path: &Path, existing: Option<fs::Metadata>, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    interrupt::watch();
    let mut file = {
        // The lock keeps an interrupt from coming between the file's creation and its record.
        let mut unfinished = UNFINISHED.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let file =
            tempfile::Builder::new().prefix(".polyadj-").make_in(folder_of(path), |path| File::create_new(path))?;
        *unfinished = Some(file.path().into());
        file
    };
    fill(file.as_file_mut())?;
    existing.map_or(Ok(()), |existing| file.as_file().set_permissions(existing.permissions()))?;
    file.as_file().sync_all()?;
    file.persist(path).map_err(io::Error::from)?;
    Ok(())
}
