//! Where results go. A file appears whole or not at all, and never replaces an input.

use std::ffi::OsStr;
use std::fs::{self, DirEntry, File};
use std::io::{self, BufWriter, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use pc_io::Input;
use same_file::Handle;

const BUFFER: usize = 64 << 10;

/// Linux follows so many symbolic links in a row.
const MOST_LINKS: usize = 40;

/// The files that may be read along with an input of the same name: its system, and the rest of a shapefile.
const COMPANIONS: [&str; 5] = ["prj", "shp", "shx", "dbf", "cpg"];

pub(crate) enum Output {
    Standard,
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    /// A file without a name until the results are whole, so that nothing is left of a run that is killed.
    Draft {
        file: File,
        target: PathBuf,
    },
}

impl Output {
    pub(crate) fn open<'a>(path: Option<&Path>, inputs: impl Iterator<Item = &'a OsStr>) -> Result<Self> {
        let existing = match path {
            Some(path) => regular_file(path),
            None => Handle::stdout().ok().filter(is_regular),
        };
        if let Some(output) = &existing {
            ensure!(inputs.flat_map(input_files).all(|own| own != *output), "it is also an input");
        }
        // Replacing the file behind `/dev/stdout` would leave the caller holding the old one.
        let is_standard = existing.is_some() && existing == Handle::stdout().ok();
        let Some(path) = path.filter(|_| !is_standard) else { return Ok(Self::Standard) };
        if path.exists() {
            // This also refuses a folder, and a file that may not be written but could be replaced.
            let file = File::options().write(true).open(path)?;
            if !file.metadata()?.is_file() {
                return Ok(Self::Stream(file));
            }
        }
        let target = follow_links(path)?;
        check_journals(&target)?;
        Ok(Self::Draft { file: tempfile::tempfile_in(folder(&target))?, target })
    }

    pub(crate) fn is_screen(&self) -> bool {
        matches!(self, Self::Standard) && io::stdout().is_terminal()
    }

    pub(crate) fn writer(&self) -> impl Write + Send {
        let destination: Box<dyn Write + Send> = match self {
            Self::Standard => Box::new(io::stdout()),
            Self::Stream(file) | Self::Draft { file, .. } => Box::new(file),
        };
        BufWriter::with_capacity(BUFFER, destination)
    }

    /// Puts a draft in the place of its target, in one step.
    pub(crate) fn commit(self) -> io::Result<()> {
        let Self::Draft { mut file, target } = self else { return Ok(()) };
        // Created like any other file, it gets the usual permissions rather than a temporary file's.
        let create = |path: &Path| File::create_new(path);
        let mut named = tempfile::Builder::new().prefix(".polycontain").make_in(folder(&target), create)?;
        if let Ok(replaced) = target.metadata() {
            named.as_file().set_permissions(replaced.permissions())?;
        }
        file.rewind()?;
        io::copy(&mut file, named.as_file_mut())?;
        named.as_file().sync_data()?;
        check_journals(&target)?;
        named.persist(target).map(drop).map_err(|failure| failure.error)
    }
}

fn is_regular(handle: &Handle) -> bool {
    handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file())
}

/// Only a regular file is opened, since opening a named pipe would wait for its other end.
fn regular_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// The files that are read for `argument`. The names of its companions may be in any letter case.
fn input_files(argument: &OsStr) -> Vec<Handle> {
    let (path, _layer) = Input::split_layer(argument);
    if path == "-" {
        return Handle::stdin().into_iter().collect();
    }
    let names = COMPANIONS.map(|extension| path.with_extension(extension));
    let is_companion = |entry: &DirEntry| {
        names
            .iter()
            .filter_map(|name| name.file_name())
            .any(|name| name.eq_ignore_ascii_case(entry.file_name()))
    };
    let beside =
        path.is_file().then(|| folder(path).read_dir().ok()).flatten().into_iter().flatten().flatten();
    let companions = beside.filter(is_companion).filter_map(|entry| regular_file(&entry.path()));
    companions.chain(regular_file(path)).collect()
}

/// SQLite would lay a journal of the old GeoPackage over the new one, and to remove it could lose somebody's edits.
fn check_journals(target: &Path) -> io::Result<()> {
    for suffix in ["-wal", "-journal"] {
        let mut journal = target.as_os_str().to_owned();
        journal.push(suffix);
        if Path::new(&journal).exists() {
            return Err(io::Error::other(format!(
                "{} lies beside it, so a program has it open or did not close it; close it there, or choose another name",
                journal.display()
            )));
        }
    }
    Ok(())
}

/// Renaming onto a link would replace the link, and not the file that it names, which need not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = folder(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
